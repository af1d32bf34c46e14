// Where a value came from: its row, and its text before and after each clean-up.

import {button, h, icon} from './dom.js';
import * as draft from './draft.js';
import {noteAt} from './notes.js';
import {columnName, compared} from './parts.js';
import {showCell} from './places.js';
import {say, sayOr} from './words.js';

export const trace = value => h('div.trace', {}, origin(value.origin));

export const stepHelp = name => sayOr(`step.${name}`, '');

function rowOf({table, row}) {
  const sheet = draft.sheetAt(table);
  const cells = sheet?.rows[row - 1];
  return {sheet, cell: name => cells?.[name === 'note' ? noteAt(sheet.columns, cells) : sheet.columns.indexOf(name)] ?? ''};
}

function origin(from) {
  const {sheet, cell} = rowOf(from);
  const row = String(from.row);
  return [
    h('div.row-name', {},
      h('strong', {}, sheet?.readOnly ? say('trace.inherited', {row, profile: sheet.from}) : say('trace.row', {row})),
      sheet && button([icon('edit'), say(sheet.readOnly ? 'trace.see' : 'trace.edit')],
        () => showCell(sheet, {row: from.row, column: sheet.columns.indexOf('clean')}), {class: 'small', 'data-key': `edit-row-${row}`})),
    h('dl.cells', {}, ['source', 'when', 'clean', 'note'].filter(cell).map(name =>
      [h('dt', {}, columnName(name)), h('dd', {}, h(name === 'note' ? 'span' : 'code', {}, cell(name)))])),
    from.from && h('div.made-from', {}, h('p', {}, say('trace.madeFrom')), from.from.map(part => ingredient(part, from.from.length === 1))),
    from.steps ? h('ol.steps', {}, from.steps.map(step)) : !from.from && h('p.quiet', {}, say('trace.noSteps')),
  ];
}

// An ingredient is drawn only when it is opened, since a citation has dozens.
function ingredient(from, open) {
  const details = h('details', {open, ontoggle: () => details.children.length === 1 && details.append(h('div', {}, origin(from)))},
    h('summary', {}, h('code', {}, rowOf(from).cell('target') || from.source), ' ', h('span.quiet', {}, from.steps?.at(-1).After ?? from.source)));
  return details;
}

function step({Name, Before, After}) {
  const [was, is] = compared(Before, After);
  const side = (key, text) => h('p', {}, h('span.side', {}, say(key)), h('span', {}, text));
  return h('li', {},
    h('p.step-name', {}, h('code', {}, Name), h('span.quiet', {}, stepHelp(Name.split(' ')[0].toLowerCase()))),
    Before === After ? h('p.quiet', {}, say('trace.same')) : [Before && side('before', was), side('after', is)]);
}
