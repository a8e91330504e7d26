import type { Views } from '../src/messages';
import type { Cell } from '../src/protocol';
import { cellElement, html, rich, send, type View } from './dom';

type Table = Views['table'];

/** With more cells, only those in sight get an element. */
const MOST_CELLS = 3000;
/** In pixels. The style sheet fixes the height of such a table's rows to the same. */
const ROW_HEIGHT = 22;
const PADDING = 17;
const WIDEST_COLUMN = 90;
/** A table of no more columns is made to fit the panel, since its last column matters as much as its first. */
const MOST_FITTED_COLUMNS = 3;
const SPARE_ROWS = 8;
const SPARE_WIDTH = 200;

export class TableView implements View<Table> {
  readonly element = html('div', { class: 'scroller', tabindex: 0, role: 'region', 'aria-label': 'Table' });
  private table: Table = { columns: [], rows: [], firstRow: 0, rowCount: 0 };
  /** Where each column begins, and then where the last ends. Empty if the whole table is shown. */
  private edges: number[] = [];
  private drawn = '';
  private askedFor = -1;

  constructor(private readonly ordinal: number) {
    const redraw = (): void => {
      if (this.edges.length > 0) this.drawVisible();
    };
    this.element.addEventListener('scroll', redraw);
    new ResizeObserver(redraw).observe(this.element);
  }

  update(table: Table): void {
    const previous = this.table;
    this.table = table;
    this.drawn = '';
    this.askedFor = -1;
    const count = Math.max(table.columns.length, ...table.rows.map((row) => row.length));
    const isWhole = table.rows.length === table.rowCount && count * table.rowCount <= MOST_CELLS;
    const isSame = JSON.stringify(previous.columns) === JSON.stringify(table.columns);
    this.edges = isWhole ? [] : this.measure(count, isSame ? this.edges : []);
    const hasMoved = table.focus !== undefined && table.focus !== previous.focus;
    if (isWhole) {
      const rows = table.rows.map((row, at) => this.row(at, row, [...Array(count).keys()]));
      this.draw(html('table', { class: count <= MOST_FITTED_COLUMNS ? 'fitted' : undefined }, this.header([...Array(count).keys()]), html('tbody', {}, ...rows)));
      const focused = hasMoved ? rows[table.focus ?? 0] : undefined;
      // The end of a table is often below the panel's, so the row goes to the top.
      const isInSight = focused && focused.offsetTop >= this.element.scrollTop + ROW_HEIGHT && focused.getBoundingClientRect().bottom <= Math.min(window.innerHeight, this.element.getBoundingClientRect().bottom);
      if (focused && !isInSight) this.element.scrollTop = focused.offsetTop - 2 * ROW_HEIGHT;
      return;
    }
    this.drawVisible();
    if (hasMoved) this.scrollToRow(table.focus ?? 0);
  }

  private scrollToRow(row: number): void {
    const marked = this.table.rows[row - this.table.firstRow]?.findIndex((it) => rich(it).tone === 'bad') ?? -1;
    const left = marked < 0 ? this.element.scrollLeft : (this.edges[marked] ?? 0) - this.element.clientWidth / 2;
    this.element.scrollTo(left, row * ROW_HEIGHT - this.element.clientHeight / 2);
    this.drawVisible();
  }

  /** Columns never shrink while the user scrolls. */
  private measure(count: number, before: number[]): number[] {
    const probe = this.element.appendChild(html('code', {}, '0'.repeat(100)));
    const letter = probe.getBoundingClientRect().width / 100;
    probe.remove();
    const edges = [0];
    for (let column = 0; column < count; column++) {
      const lengths = this.table.rows.map((row) => rich(row[column] ?? '').text.length);
      const length = Math.min(WIDEST_COLUMN, Math.max(this.table.columns[column]?.length ?? 0, ...lengths));
      const earlier = (before[column + 1] ?? 0) - (before[column] ?? 0);
      edges.push((edges[column] ?? 0) + Math.max(earlier, Math.ceil(length * letter) + PADDING));
    }
    return edges;
  }

  /** Of a few columns, each that is wider than its share gets what the narrow ones leave. */
  private fittedEdges(): number[] {
    const widths = this.edges.slice(1).map((edge, at) => edge - (this.edges[at] ?? 0));
    if (widths.length > MOST_FITTED_COLUMNS) return this.edges;
    const narrow = widths.filter((it) => it <= this.element.clientWidth / widths.length);
    const share = (this.element.clientWidth - narrow.reduce((sum, it) => sum + it, 0)) / Math.max(1, widths.length - narrow.length);
    let edge = 0;
    return [0, ...widths.map((width) => (edge += Math.floor(Math.min(width, share))))];
  }

  private drawVisible(): void {
    const { scrollTop, scrollLeft, clientWidth } = this.element;
    const { rows, firstRow, rowCount } = this.table;
    const top = Math.max(0, Math.min(rowCount, Math.floor(scrollTop / ROW_HEIGHT)) - SPARE_ROWS);
    const bottom = Math.min(rowCount, Math.ceil((scrollTop + window.innerHeight) / ROW_HEIGHT) + SPARE_ROWS);
    const edges = this.fittedEdges();
    const edge = (column: number): number => edges[column] ?? 0;
    const isInSight = (column: number): boolean => edge(column + 1) > scrollLeft - SPARE_WIDTH && edge(column) < scrollLeft + clientWidth + SPARE_WIDTH;
    const inSight = [...Array(this.edges.length - 1).keys()].filter((it) => it > 0 && isInSight(it));
    const key = JSON.stringify([top, bottom, inSight, edges.at(-1)]);
    if (key === this.drawn) return;
    this.drawn = key;

    // The head of a row stays. An empty column on each side stands for those out of sight.
    const columns = [0, -1, ...inSight, -1];
    const [first, last] = [inSight[0] ?? 1, (inSight.at(-1) ?? 0) + 1];
    const widths = [edge(1), edge(first) - edge(1), ...inSight.map((it) => edge(it + 1) - edge(it)), edge(this.edges.length - 1) - edge(last)];
    const body = Array.from({ length: bottom - top }, (_, at) => this.row(top + at, rows[top + at - firstRow] ?? [], columns));
    const spacer = (count: number): HTMLElement => sized(html('tr', { class: 'spacer', 'aria-hidden': 'true' }), 'height', count * ROW_HEIGHT);
    const group = html('colgroup', {}, ...widths.map((it) => sized(html('col'), 'width', it)));
    const table = html('table', { class: 'windowed', 'aria-rowcount': rowCount }, group, this.header(columns), html('tbody', {}, spacer(top), ...body, spacer(rowCount - bottom)));
    this.draw(sized(table, 'width', edge(this.edges.length - 1)));

    const middle = Math.floor((top + bottom) / 2);
    if ((top < firstRow || bottom > firstRow + rows.length) && Math.abs(middle - this.askedFor) > SPARE_ROWS) {
      this.askedFor = middle;
      send({ type: 'scroll', table: this.ordinal, row: middle });
    }
  }

  private draw(table: HTMLElement): void {
    const focused = this.element.querySelector<HTMLElement>(':focus')?.dataset.place;
    this.element.replaceChildren(table);
    if (focused) (table.querySelector<HTMLElement>(`[data-place="${focused}"]`) ?? this.element).focus({ preventScroll: true });
  }

  private header(columns: number[]): HTMLElement {
    const cells = columns.map((it) => html('th', { scope: 'col', class: it < 0 ? 'spacer' : undefined }, this.table.columns[it] ?? ''));
    return html('thead', {}, ...(this.table.columns.length > 0 ? [html('tr', {}, ...cells)] : []));
  }

  private row(number: number, cells: Cell[], columns: number[]): HTMLTableRowElement {
    const elements = columns.map((column) => {
      if (column < 0) return html('td', { class: 'spacer' });
      const element = cellElement(column === 0 && columns.length > 1 ? 'th' : 'td', cells[column] ?? '');
      if (this.edges.length > 0 && columns.length <= MOST_FITTED_COLUMNS + 2) element.title ||= element.textContent;
      element.dataset.place = `${number} ${column}`;
      return element;
    });
    return html('tr', { class: number === this.table.focus ? 'current' : undefined }, ...elements);
  }
}

function sized(element: HTMLElement, side: 'width' | 'height', pixels: number): HTMLElement {
  element.style[side] = `${pixels}px`;
  return element;
}
