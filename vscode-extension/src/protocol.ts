// Generated from server/session/src/protocol.rs. Change the types there.

export type Position = { line: number, character: number, };

export type Range = { start: Position, end: Position, };

export type TextDocument = { uri: string, };

export type Inputs = Record<string, string>;

export type PageParams = { textDocument: TextDocument, position?: Position, name?: string, page?: string, inputs: Inputs, };

export type Tone = "plain" | "good" | "bad" | "doubt" | "accent" | "faint";

export type TextEdit = { range: Range, newText: string, };

export type RichCell = { text: string, tone?: Tone,
/**
 * It is prose, with backticks around the user's words.
 */
isSentence?: boolean, tooltip?: string,
/**
 * A click shows this in the editor.
 */
range?: Range,
/**
 * A click asks for the page again with these.
 */
inputs?: Inputs,
/**
 * A click adds this line to the file.
 */
line?: string,
/**
 * A click makes these in the file, if that is still at the version of the request.
 */
edits?: Array<TextEdit>, };

export type Cell = string | RichCell;

export type TreeNode = { depth: number, cell: Cell, note?: string, };

export type Tree = { title: string, nodes: Array<TreeNode>, };

export type Step = { cells: Array<string>, range?: Range,
/**
 * The nodes that light up in the page's graph.
 */
nodes: Array<number>, };

export type Section = { title: string,
/**
 * Only its title shows until the user opens it.
 */
isFolded?: boolean, } & ({ "kind": "text", tone: Tone, text: string, } | { "kind": "buttons", buttons: Array<Cell>, } | { "kind": "table", columns: Array<string>, rows: Array<Array<Cell>>, firstRow: number, rowCount: number, focus?: number, } | { "kind": "graph", dot: string, cells: Record<string, Cell>, } | { "kind": "trees", trees: Array<Tree>, } | { "kind": "trace", columns: Array<string>, steps: Array<Step>, });

export type Control = { key: string, label: string, value: string, placeholder: string,
/**
 * Empty for a text field.
 */
options: Array<string>, };

export type Page = { names: Array<string>, name: string, titles: Array<string>, title: string, importedAs: string, controls: Array<Control>, sections: Array<Section>, error?: RichCell, };
