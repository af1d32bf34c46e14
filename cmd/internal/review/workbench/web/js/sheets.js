// The editors of the mapping table and of the lists.

import {ask} from './api.js';
import {cellHelp} from './cellhelp.js';
import {button, fill, h, icon, iconButton, select} from './dom.js';
import * as draft from './draft.js';
import {Grid} from './grid.js';
import {revealField, withLiveRecord} from './live.js';
import {dialog, notify, report} from './notices.js';
import {showCell} from './places.js';
import {announce, state, watch} from './state.js';
import {has, say} from './words.js';

export function tableView() {
  const tables = draft.sheets().filter(draft.isTable).sort((a, b) => a.readOnly - b.readOnly);
  const table = tables.find(({ownPath}) => ownPath === state.table.path) ?? tables[0];
  const chooser = tables.length > 1 && h('div.segments', {}, tables.map(sheet => h('button', {
    type: 'button', 'aria-pressed': sheet === table, 'data-key': sheet.ownPath, onclick: () => showCell(sheet, {}),
  }, sheet.readOnly ? say('table.inherited', {profile: sheet.from}) : say('table.own'))));
  const about = table.readOnly ? 'table.aboutInherited' : tables.length > 1 ? 'table.aboutExtending' : 'table.about';
  return editor(table, state.table, chooser, say(about));
}

export function listsView() {
  const lists = draft.sheets().filter(sheet => !draft.isTable(sheet)).sort((a, b) => a.name.localeCompare(b.name));
  const list = lists.find(({ownPath}) => ownPath === state.lists.path) ?? lists[0];
  const chooser = [
    list && select(lists.map(({name, edited}) => [name, name + (edited ? ' •' : '')]), list.name,
      name => showCell(draft.sheetNamed(name), {}), {'aria-label': say('list'), 'data-key': 'list'}),
    button(say('lists.new'), newList),
  ];
  if (!list) return h('p.empty', {}, chooser);
  const about = has(`lists.${list.name}`) ? say(`lists.${list.name}`) : [say('lists.about'), usedBy(list)];
  return editor(list, state.lists, chooser, [about, list.from && ` ${say('lists.inherited', {profile: list.from})}`]);
}

function usedBy(list) {
  const names = text => text.split(/[^\p{L}\p{N}_.-]+/u).includes(list.name);
  const targets = new Set(draft.sheets().filter(draft.isTable).flatMap(table =>
    table.rows.filter(row => row.some(names)).map(row => row[table.columns.indexOf('target')])).filter(Boolean));
  return targets.size > 0 && ` ${say('lists.usedBy', {targets: [...targets].slice(0, 4).join(', ')})}`;
}

function newList() {
  const input = h('input', {required: true, pattern: '[A-Za-z0-9][A-Za-z0-9_\\-]{0,60}', placeholder: say('lists.newExample')});
  dialog(say('lists.new'), h('label.stacked', {}, say('lists.newName'), input), say('lists.create'), () => {
    const name = `${input.value}.csv`;
    if (/^(profile|settings|findings|fields)$/i.test(input.value) || draft.sheetNamed(name)) return notify('warning', say('lists.taken', {name}));
    draft.setRows({[name]: [['term', 'value'], ['', '']]});
    setTimeout(() => showCell(draft.sheetNamed(name), {row: 2, edit: true})); // once the dialog has given the keyboard back
  });
}

function editor(sheet, place, chooser, about) {
  place.path = sheet.ownPath;
  const grid = new Grid(place);
  const narrow = parts => {
    Object.assign(place, parts, {row: 0});
    grid.draw();
    announce('cell');
  };
  const oninput = event => narrow({search: event.target.value});
  const onlyFired = draft.isTable(sheet) && h('label.check', {},
    h('input', {type: 'checkbox', checked: place.onlyFired, onchange: event => narrow({onlyFired: event.target.checked})}), say('grid.onlyFired'));
  const tools = h('div.tools');
  watch('cell replaced', () => fill(tools, sheet.readOnly ? overrideButton(grid) : rowTools(grid)));
  watch('cell', () => revealField(grid.text(place.row, sheet.columns.indexOf('target'))));
  return withLiveRecord(h('section.editor', {},
    h('div.toolbar', {}, chooser,
      h('input', {type: 'search', value: place.search, placeholder: say('grid.search'), 'aria-label': say('grid.search'), oninput}), onlyFired, tools),
    h('p.about-sheet', {}, about), grid.element, cellHelp(grid)));
}

function rowTools(grid) {
  const {row} = grid.place, {header, columns} = grid.sheet;
  const rows = () => grid.sheet.rows;
  const disabled = !(row > header && row <= rows().length);
  const insert = (cells, edit) => {
    const after = disabled ? rows().length : row;
    grid.rearrange(rows().toSpliced(after, 0, cells), after + 1, edit);
  };
  const swap = other => grid.rearrange(rows().with(row - 1, rows()[other - 1]).with(other - 1, rows()[row - 1]), other);
  const target = columns.indexOf('target');
  const isOff = grid.text(row, target).startsWith('#');
  const toggle = () => grid.rearrange(rows().with(row - 1,
    rows()[row - 1].with(target, isOff ? grid.text(row, target).replace(/^#\s*/, '') : `#${grid.text(row, target)}`)), row);
  return [
    button([icon('add'), say('grid.add')], () => insert([], true), {'data-key': 'add'}),
    iconButton('copy', say('grid.copy'), () => insert(rows()[row - 1]), {disabled}),
    iconButton('up', say('grid.up'), () => swap(row - 1), {disabled: disabled || row === header + 1}),
    iconButton('down', say('grid.down'), () => swap(row + 1), {disabled: disabled || row === rows().length}),
    target >= 0 && iconButton('off', say(isOff ? 'grid.on' : 'grid.off'), toggle, {disabled: !grid.text(row, target), 'aria-pressed': isOff}),
    iconButton('remove', say('grid.remove'), () => grid.rearrange(rows().toSpliced(row - 1, 1), row), {disabled}),
  ];
}

function overrideButton({place, sheet}) {
  const override = async () => {
    const {sheets, row} = await ask('override', {draft: draft.request(), table: sheet.path, row: place.row});
    draft.setRows(sheets);
    const own = draft.sheetNamed(draft.TABLE);
    showCell(own, {row, column: own.columns.indexOf(sheet.columns[place.column])});
    notify('done', say('table.overridden'));
  };
  return button([icon('edit'), say('table.override')], () => override().catch(report), {class: 'primary', disabled: !place.row, 'data-key': 'override'});
}
