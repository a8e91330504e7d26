/** The messages between the extension and its panel. */

import type { Gesture, Inputs, Page, Range, RichCell, Section } from './protocol';

export type Notice = NonNullable<Page['error']>;

export type ToPanel =
  | { type: 'page'; file: string; page: Page; problems: Notice[] }
  | { type: 'notice'; text: string }
  | { type: 'busy' }
  | { type: 'focus' }
  /** It answers each `draw`, after the page that shows the result. */
  | { type: 'drawn'; refusal?: string };

/** A PNG is in Base64. For TikZ, the server writes that section of the page. */
export type Picture = { format: 'SVG' | 'PNG'; data: string } | { format: 'TikZ'; section: number };

export type FromPanel =
  | { type: 'ready' }
  | { type: 'type'; inputs: Inputs }
  | { type: 'scroll'; table: number; row: number }
  | { type: 'click'; cell: RichCell }
  | { type: 'reveal'; range: Range }
  | { type: 'highlight'; range?: Range }
  | { type: 'draw'; gesture: Gesture }
  | { type: 'command'; command: 'undo' | 'redo' | 'save' }
  | { type: 'export'; picture: Picture }
  | { type: 'complain'; text: string };

/** What each kind of section shows. */
export type Views = { [Shown in Section as Shown['kind']]: Omit<Shown, 'kind' | 'title' | 'isFolded'> };
