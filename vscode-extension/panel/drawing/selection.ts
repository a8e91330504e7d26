import type { Drawing, DrawnArrow, DrawnState } from '../../src/protocol';

/** What the next gesture is about: some states, or one arrow. It goes by names, since numbers change with the text. */
export class Selection {
  /** The last is the current one. */
  private names: string[] = [];
  private ends: [string, string] | undefined;
  /** They stay selected while the keyboard moves on. */
  private kept: string[] = [];

  constructor(private readonly drawing: () => Drawing) {}

  get states(): DrawnState[] {
    return this.names.flatMap((name) => this.drawing().states.find((state) => state.name === name) ?? []);
  }

  /** The state, if there is just one. */
  get state(): DrawnState | undefined {
    return this.states.length === 1 ? this.states[0] : undefined;
  }

  get arrow(): { drawn: DrawnArrow; source: string; target: string } | undefined {
    const [source, target] = this.ends ?? [];
    const { states, arrows } = this.drawing();
    const drawn = arrows.find((it) => states[it.source]?.name === source && states[it.target]?.name === target);
    return drawn && source !== undefined && target !== undefined ? { drawn, source, target } : undefined;
  }

  /** Of the elements, with the current one last. */
  get ids(): string[] {
    const { states, arrows } = this.drawing();
    return this.arrow ? [`e${arrows.indexOf(this.arrow.drawn)}`] : this.states.map((state) => `n${states.indexOf(state)}`);
  }

  clear(): void {
    this.names = [];
    this.kept = [];
    this.ends = undefined;
  }

  selectState(name: string): void {
    this.clear();
    this.names = [name];
  }

  selectArrow(source: string, target: string): void {
    this.clear();
    this.ends = [source, target];
  }

  toggle(name: string): void {
    this.ends = undefined;
    this.names = this.names.includes(name) ? this.names.filter((it) => it !== name) : [...this.names, name];
  }

  /** Keeps the current state selected, or lets it go again. */
  keep(): void {
    const current = this.names.at(-1);
    if (current !== undefined) this.kept = this.kept.includes(current) ? this.kept.filter((it) => it !== current) : [...this.kept, current];
  }

  /** Goes through the states in the order of reading, and then the arrows. False at either end. */
  advance(by: number): boolean {
    const { states, arrows } = this.drawing();
    const ordered = inReadingOrder(states);
    const all = [...ordered, ...arrows];
    const current = this.arrow?.drawn ?? this.states.at(-1);
    const next = all[(current ? all.indexOf(current) : -1) + by];
    if (!next) {
      this.clear();
    } else if ('name' in next) {
      this.ends = undefined;
      this.names = [...this.kept.filter((it) => it !== next.name), next.name];
    } else {
      this.selectArrow(states[next.source]?.name ?? '', states[next.target]?.name ?? '');
    }
    return next !== undefined;
  }
}

export function inReadingOrder(states: DrawnState[]): DrawnState[] {
  return states.toSorted((one, other) => one.at.x - other.at.x || one.at.y - other.at.y);
}
