// Generated from server/session/src/protocol. Change the types there.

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

export type TreeNode = { depth: number, cell: Cell, note?: string,
/**
 * The middle of its text, in pixels.
 */
x: number,
/**
 * The step of the page's trace that makes it.
 */
step?: number, };

export type Tree = { title: string, nodes: Array<TreeNode>, width: number, };

export type Step = { cells: Array<string>, range?: Range,
/**
 * The nodes that light up in the page's graph.
 */
nodes: Array<number>, };

export type Point = { x: number, y: number, };

export type DrawnState = { name: string, at: Point, width: number, height: number, isFinal: boolean,
/**
 * For a start state, the direction from which its arrow comes.
 */
entry?: number, caption?: string, };

export type DrawnArrow = { source: number, target: number,
/**
 * How far to the left of the straight line it sets out. For a loop, its direction.
 */
angle: number,
/**
 * How far along it the label is, from 0 to 1.
 */
labelAt: number,
/**
 * From that point, or from the middle of a loop's state, to the middle of the label.
 */
labelOffset: Point,
/**
 * All its labels, as the gesture `relabel` takes them.
 */
typed: string, };

export type Note = {
/**
 * Its upper left corner.
 */
at: Point, text: string, };

export type Problem = { severity: 'error' | 'warning' | 'info' | 'hint', message: string, range: Range,
/**
 * The id of the node or edge that it is about.
 */
id?: string, };

export type Editing = { exampleLabel: string,
/**
 * An arrow has one label on each line.
 */
hasLines: boolean,
/**
 * An empty label is ε.
 */
hasSilentMoves: boolean,
/**
 * The names in each accepting set, if `toggleFinal` adds and removes those.
 */
sets?: Array<Array<string>>, };

export type Drawing = { states: Array<DrawnState>, arrows: Array<DrawnArrow>, notes: Array<Note>, problems: Array<Problem>,
/**
 * Only if it takes gestures.
 */
editing?: Editing, };

export type Section = { title: string,
/**
 * Only its title shows until the user opens it.
 */
isFolded?: boolean, } & ({ "kind": "text", tone: Tone, text: string, } | { "kind": "buttons", buttons: Array<Cell>, } | { "kind": "table", columns: Array<string>, rows: Array<Array<Cell>>, firstRow: number, rowCount: number, focus?: number, } | { "kind": "graph", dot: string, cells: Record<string, Cell>, drawing?: Drawing, } | { "kind": "trees", trees: Array<Tree>, } | { "kind": "trace", columns: Array<string>, steps: Array<Step>, });

export type Control = { key: string, label: string, value: string, placeholder: string,
/**
 * Empty for a text field.
 */
options: Array<string>, };

export type Page = { names: Array<string>, name: string, titles: Array<string>, title: string, importedAs: string, controls: Array<Control>, sections: Array<Section>, error?: RichCell, };

export type TikzParams = { page: PageParams,
/**
 * The place of a graph or of trees among the sections of that page.
 */
section: number, };

export type Placement = { state: string, at: Point, };

export type Gesture = { "kind": "addState", at: Point, } | { "kind": "move", states: Array<Placement>, } | { "kind": "arrange" } | { "kind": "rename", state: string, name: string, } | { "kind": "removeStates", states: Array<string>, } | { "kind": "toggleStart", state: string, } | { "kind": "toggleFinal", states: Array<string>, } | { "kind": "connect", source: string, target: string, label: string, } | { "kind": "relabel", source: string, target: string, label: string, } | { "kind": "disconnect", source: string, target: string, };

export type DrawParams = { textDocument: TextDocument,
/**
 * As the page has it.
 */
name: string, gesture: Gesture, };
