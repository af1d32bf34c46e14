// The ways from a value, a finding or a fault to the cell that deals with it.

import * as draft from './draft.js';
import {isNote} from './notes.js';
import {notify} from './notices.js';
import {show, state} from './state.js';
import {pick} from './words.js';

// showCell opens a sheet's editor. The place is {row, column, search, edit}.
export function showCell(sheet, place) {
  const view = draft.isTable(sheet) ? 'table' : 'lists';
  state[view] = {path: sheet.ownPath, ...place};
  show(view);
}

export function showSetting(name) {
  state.setting = name;
  show('settings');
}

export function showFault(fault) {
  const sheet = draft.sheetAt(fault.file);
  if (fault.setting) showSetting(fault.setting);
  else if (sheet) showCell(sheet, {row: fault.row, column: Math.max(0, sheet.columns.indexOf(fault.column)), edit: true});
  else notify('error', pick(fault.message), fault.file);
}

// showRowsFor lists a target's rows, in the nearest table that has any.
export function showRowsFor(target) {
  const table = draft.sheets().filter(draft.isTable).find(sheet => sheet.rows.some(row => row[sheet.columns.indexOf('target')] === target));
  if (table) showCell(table, {search: target});
  else addTableRow({target}, 'source');
}

export function addTableRow(cells, columnToEdit) {
  const table = draft.sheetNamed(draft.TABLE);
  draft.setRows({[table.name]: [...table.rows, table.columns.map(name => cells[name] ?? '')]});
  if (columnToEdit) showCell(table, {row: table.rows.length + 1, column: table.columns.indexOf(columnToEdit), edit: true});
}

// addTerm adds catalogue text to a list, less any sign that would make a spreadsheet take it for a formula.
export function addTerm(list, text) {
  const at = Math.max(0, list.columns.findIndex(name => ['term', 'termino', 'name', 'nombre'].includes(name)));
  const row = Array(Math.max(1, list.columns.length)).fill('').with(at, text.replace(/^[\s=+@-]+/, ''));
  draft.setRows({[list.name]: [...list.rows, row]});
  const hasValues = at + 1 < row.length && !isNote(list.columns[at + 1]);
  showCell(list, {row: list.rows.length + 1, column: hasValues ? at + 1 : at, edit: true});
}
