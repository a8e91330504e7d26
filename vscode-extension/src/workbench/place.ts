import type { Inputs, PageParams } from '../protocol';

/** Without these inputs, a page shows what is at the cursor. */
const FOLLOW_CURSOR = ['name', 'conflict', 'cause', 'rule', 'state'];

/** Where the user is in the workbench: the definition, the page and its inputs. */
export class Place {
  private inputs: Inputs = {};
  private rows: Inputs = {};

  params(): Pick<PageParams, 'name' | 'page' | 'inputs'> {
    const { name, page, ...inputs } = this.inputs;
    return { name, page, inputs: { ...inputs, ...this.rows } };
  }

  set(inputs: Inputs): void {
    if ('name' in inputs && inputs.name !== this.inputs.name) this.followCursor();
    this.inputs = { ...this.inputs, ...inputs };
    this.rows = {};
  }

  scroll(table: number, row: number): void {
    this.rows[`row.${table}`] = String(row);
  }

  followCursor(): void {
    this.keep((key) => !FOLLOW_CURSOR.includes(key));
  }

  changeFile(): void {
    this.keep((key) => key === 'page');
  }

  private keep(test: (key: string) => boolean): void {
    this.inputs = Object.fromEntries(Object.entries(this.inputs).filter(([key]) => test(key)));
    this.rows = {};
  }
}
