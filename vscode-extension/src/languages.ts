/** The languages that the extension serves, as its manifest lists them. */

import { contributes } from '../package.json';

export const LANGUAGES: string[] = contributes.languages.map(({ id }) => id);

export function languageOf(fileName: string): string | undefined {
  return contributes.languages.find(({ extensions }) => extensions.some((it) => fileName.endsWith(it)))?.id;
}
