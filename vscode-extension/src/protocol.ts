/** The request `sentential/page`, and the messages between the extension and its panel. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Inputs = Record<string, string>;

export interface PageParams {
  textDocument: { uri: string };
  position?: Position;
  name?: string;
  page?: string;
  inputs: Inputs;
}

export type Tone = 'plain' | 'good' | 'bad' | 'doubt' | 'accent' | 'faint';

export interface RichCell {
  text: string;
  tone?: Tone;
  isSentence?: boolean;
  tooltip?: string;
  range?: Range;
  inputs?: Inputs;
  line?: string;
}

export type Cell = string | RichCell;

export interface Tree {
  title: string;
  nodes: { depth: number; cell: Cell; note?: string }[];
}

export interface Views {
  text: { tone: Tone; text: string };
  buttons: { buttons: Cell[] };
  table: { columns: string[]; rows: Cell[][]; firstRow: number; rowCount: number; focus?: number };
  graph: { dot: string; cells: Record<string, Cell> };
  trees: { trees: Tree[] };
  trace: { columns: string[]; steps: { cells: string[]; range?: Range; nodes: number[] }[] };
}

export type Section = { [Kind in keyof Views]: { kind: Kind; title: string } & Views[Kind] }[keyof Views];

export interface Control {
  key: string;
  label: string;
  value: string;
  placeholder: string;
  options: string[];
}

export interface Page {
  names: string[];
  name: string;
  titles: string[];
  title: string;
  importedAs: string;
  controls: Control[];
  sections: Section[];
  error?: RichCell;
}

export type ToPanel = { type: 'page'; file: string; page: Page } | { type: 'notice'; text: string } | { type: 'busy' };

export type FromPanel =
  | { type: 'ready' }
  | { type: 'type'; inputs: Inputs }
  | { type: 'scroll'; table: number; row: number }
  | { type: 'click'; cell: RichCell }
  | { type: 'highlight'; range?: Range }
  | { type: 'export'; svg: string };
