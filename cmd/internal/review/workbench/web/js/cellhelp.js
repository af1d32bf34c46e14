// Under a grid: what the current cell is for, and what could go in it.

import {arrowKeys, fill, h, tabStop} from './dom.js';
import * as draft from './draft.js';
import {isNote, kindOf} from './notes.js';
import {columnName} from './parts.js';
import {state, watch} from './state.js';
import {stepHelp} from './trace.js';
import {fold, has, say} from './words.js';

const FEW_VALUES = 12;

export function cellHelp(grid) {
  const help = arrowKeys(h('div.cell-help'), '.chip');
  watch('cell', () => {
    const {row, column} = grid.place, {columns, readOnly} = grid.sheet;
    const isTable = draft.isTable(grid.sheet);
    if (!row) {
      return fill(help, h('p', {}, say('grid.keys')), isTable && h('p.key', {},
        h('span.fired', {}, say('grid.fired')), h('span.edited', {}, say('grid.edited'))));
    }
    const name = kindOf(columns[column]);
    const offers = readOnly ? [] : isTable ? tableOffers(name, grid.text()) : listOffers(grid.sheet, column);
    fill(help,
      h('p', {}, has(`column.${name}.help`) ? [h('strong', {}, columnName(name), '. '), say(`column.${name}.help`)] : say('grid.keys')),
      h('div.chips', {}, offers.map(({label, text = label, title}) => h('button.chip', {type: 'button', title, onclick: () => {
        grid.moveTo(row, column, true);
        grid.write(text);
      }}, h('code', {}, label), title && offers.length <= 3 && ` ${title}`))));
    tabStop(help, '.chip', '');
  });
  return help;
}

function tableOffers(column, text) {
  if (column === 'take') return ['all', 'first', 'report'].map(label => ({label}));
  if (column === 'target') return (state.record?.targets ?? []).filter(name => name !== text && name.includes(fold(text))).map(label => ({label}));
  if (column !== 'clean') return [];
  // The word being typed is completed; after a whole clean-up, another is added.
  const [, before, typed] = text.match(/^(.*;|)\s*([^;]*)$/s);
  const names = state.opening.cleanUps;
  const completions = names.includes(typed) ? [] : names.filter(name => name.startsWith(typed));
  const lead = completions.length ? before : `${text.trim()};`;
  return (completions.length ? completions : names).map(label => ({label, text: `${lead} ${label}`.trim(), title: stepHelp(label)}));
}

// listOffers gives the values of a column that has only a few.
function listOffers(sheet, column) {
  const values = new Set(sheet.rows.slice(sheet.header).map(row => row[column]).filter(Boolean));
  return column > 0 && !isNote(sheet.columns[column]) && values.size <= FEW_VALUES ? [...values].map(label => ({label})) : [];
}
