/** The messages between the extension and its panel. */

import type { Inputs, Page, Range, RichCell, Section } from './protocol';

export type ToPanel = { type: 'page'; file: string; page: Page } | { type: 'notice'; text: string } | { type: 'busy' };

export type FromPanel =
  | { type: 'ready' }
  | { type: 'type'; inputs: Inputs }
  | { type: 'scroll'; table: number; row: number }
  | { type: 'click'; cell: RichCell }
  | { type: 'highlight'; range?: Range }
  | { type: 'export'; svg: string };

/** What each kind of section shows. */
export type Views = { [Shown in Section as Shown['kind']]: Omit<Shown, 'kind' | 'title'> };
