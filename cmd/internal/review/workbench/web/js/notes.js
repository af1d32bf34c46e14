// A sheet may keep its notes in two columns: note in English, nota in Spanish.
// The page shows them as one.

import {language} from './words.js';

export const isNote = name => name === 'note' || name === 'nota';

// noteAt returns the position of a row's note, or -1: that of the page's
// language, unless only the other has a text.
export function noteAt(columns, cells = []) {
  const found = (language === 'es' ? ['nota', 'note'] : ['note', 'nota']).map(name => columns.indexOf(name)).filter(at => at >= 0);
  return found.find(at => cells[at]) ?? found[0] ?? -1;
}

// kindOf names a column for its title, its help and its style.
export const kindOf = name => isNote(name) ? 'note' : name;
