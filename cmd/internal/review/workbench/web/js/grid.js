// A sheet's cells, worked as in a spreadsheet: arrows move, Enter or typing
// edits, Escape takes the edit back.

import {breakable, button, fill, h} from './dom.js';
import * as draft from './draft.js';
import {isNote, kindOf, noteAt} from './notes.js';
import {columnName} from './parts.js';
import {announce, show, state, watch} from './state.js';
import {fold, pick, say} from './words.js';

const ROWS_AT_ONCE = 700;

function heading(name) {
  const title = columnName(kindOf(name));
  return h('th', {scope: 'col', 'data-column': kindOf(name)}, title, title.toLowerCase() !== name && h('code', {}, name));
}

export class Grid {
  // The place is {path, row, column, search, onlyFired, edit}, and outlives the grid.
  constructor(place) {
    this.place = place;
    this.limit = ROWS_AT_ONCE;
    this.element = h('div.grid', {onkeydown: event => this.onKey(event), onclick: event => this.onClick(event)});
    watch('replaced', () => draft.sheetAt(place.path) ? this.draw() : show()); // undoing may do away with a new list
    watch('faults', () => this.markFaults());
    watch('draft', () => this.markRows());
    watch('record', () => place.onlyFired && !this.editor ? this.draw() : this.markRows());
    if (place.row) queueMicrotask(() => this.moveTo(place.row, place.column ?? 0, place.edit, 'center'));
  }

  draw() {
    const sheet = this.sheet = draft.sheetAt(this.place.path) ?? this.sheet;
    const width = sheet.rows.slice(sheet.header).reduce((most, row) => Math.max(most, row.length), sheet.columns.length || 1);
    const columns = Array.from({length: width}, (_, i) => sheet.columns[i] ?? '');
    const headings = columns.filter((name, i) => !isNote(name) || i === noteAt(columns));
    const words = fold(this.place.search ?? '').split(/\s+/);
    const fired = this.place.onlyFired && this.firedRows();
    const wanted = n => (!fired || fired.has(n)) && words.every(word => fold(sheet.rows[n - 1].join(' ')).includes(word));
    const numbers = sheet.rows.map((_, i) => i + 1).slice(sheet.header).filter(n => n === this.place.row || wanted(n));
    const first = Math.max(0, numbers.indexOf(this.place.row) - this.limit + 50);
    const shown = numbers.slice(first, first + this.limit);
    this.editor = null;
    fill(this.element,
      h('table', {role: 'grid', 'aria-label': sheet.name, 'aria-readonly': sheet.readOnly, class: draft.isTable(sheet) && 'mapping'},
        h('thead', {}, h('tr', {}, h('th', {'aria-label': say('grid.row')}), headings.map(heading))),
        h('tbody', {}, shown.map(n => this.line(n, columns)))),
      !shown.length && h('p.empty', {}, say('grid.empty')),
      shown.length < numbers.length && h('p.empty', {}, say('grid.partial', {n: shown.length, total: numbers.length}), ' ',
        button(say('grid.more'), () => { this.limit += ROWS_AT_ONCE; this.draw(); })));
    (this.cell(this.place.row, this.place.column) ?? this.element.querySelector('td'))?.setAttribute('tabindex', 0);
    this.markFaults();
    this.markRows();
  }

  line(n, columns) {
    const cells = this.sheet.rows[n - 1];
    const cell = (i, attributes) => h('td', {tabindex: -1, 'data-at': i, 'data-column': kindOf(columns[i]), 'data-key': `cell-${n}-${i}`, ...attributes}, h('span', {}, columns[i] === 'target' ? breakable(cells[i]) : cells[i]));
    const note = noteAt(columns, cells);
    const isHeading = cells[note] && cells.every((text, i) => isNote(columns[i]) || !text);
    const shown = columns.flatMap((name, i) => !isNote(name) ? [i] : i === noteAt(columns) ? [note] : []);
    return h('tr', {'data-row': n, class: isHeading && 'section'}, h('th', {scope: 'row'}, String(n)),
      isHeading ? cell(note, {colspan: shown.length}) : shown.map(i => cell(i)));
  }

  cell(row, column) {
    const line = this.element.querySelector(`tr[data-row="${row}"]`);
    return line?.querySelector(isNote(this.sheet.columns[column]) ? '[data-column=note]' : `[data-at="${column}"]`) ?? line?.querySelector('td');
  }

  text(row = this.place.row, column = this.place.column) { return this.sheet.rows[row - 1]?.[column] ?? ''; }

  markFaults() {
    for (const message of this.element.querySelectorAll('.fault')) message.remove();
    for (const cell of this.element.querySelectorAll('[aria-invalid]')) cell.removeAttribute('aria-invalid');
    for (const fault of state.faults.filter(({file}) => draft.cites(file, this.sheet))) {
      const cell = this.cell(fault.row, this.sheet.columns.indexOf(fault.column));
      cell?.setAttribute('aria-invalid', true);
      cell?.append(h('p.fault', {role: 'alert'}, pick(fault.message)));
    }
  }

  // firedRows returns the numbers of the rows that gave the record in hand a value.
  firedRows() {
    const fired = new Set();
    const collect = origin => {
      if (origin.table === this.sheet.ownPath) fired.add(origin.row);
      origin.from?.forEach(collect);
    };
    state.record?.fields.forEach(field => field.values.forEach(value => collect(value.origin)));
    return fired;
  }

  markRows() {
    const sheet = this.sheet = draft.sheetAt(this.place.path) ?? this.sheet;
    const saved = sheet.edited && new Set(sheet.savedRows.map(draft.rowText));
    const fired = this.firedRows();
    for (const line of this.element.querySelectorAll('tbody tr')) {
      const n = Number(line.dataset.row), cells = sheet.rows[n - 1] ?? [];
      line.classList.toggle('edited', saved && !saved.has(draft.rowText(cells)));
      line.classList.toggle('fired', fired.has(n));
      line.classList.toggle('current', n === this.place.row);
      line.classList.toggle('off', this.text(n, sheet.columns.indexOf('target')).startsWith('#'));
    }
  }

  moveTo(row, column, edit, block = 'nearest') {
    this.closeEditor();
    const cell = this.cell(row, column);
    if (!cell) return;
    this.element.querySelector('td[tabindex="0"]')?.setAttribute('tabindex', -1);
    Object.assign(this.place, {row, column: Number(cell.dataset.at), edit: false});
    cell.tabIndex = 0;
    cell.focus({preventScroll: true});
    this.markRows();
    announce('cell');
    if (edit) this.openEditor();
    cell.scrollIntoView({block, inline: 'nearest'});
  }

  openEditor() {
    if (this.sheet.readOnly || this.editor) return;
    const cell = this.cell(this.place.row, this.place.column);
    const editor = this.editor = h('textarea', {
      rows: 1, spellcheck: 'false', autocapitalize: 'off', 'aria-label': `${columnName(cell.dataset.column)}, ${say('row', {row: String(this.place.row)})}`,
      oninput: () => this.write(editor.value),
    }, this.text());
    editor.original = this.text();
    cell.classList.add('open');
    cell.prepend(editor);
    this.fitEditor();
    editor.focus({preventScroll: true});
    editor.setSelectionRange(editor.value.length, editor.value.length);
  }

  fitEditor() {
    this.editor.style.height = 0;
    this.editor.style.height = `${this.editor.scrollHeight}px`;
  }

  closeEditor() {
    const {editor} = this;
    this.editor = null;
    editor?.parentElement.classList.remove('open');
    editor?.remove();
  }

  // write puts a text in the current cell.
  write(text) {
    const {row, column} = this.place;
    if (text === this.text()) return;
    const cells = this.sheet.rows[row - 1];
    const next = Array.from({length: Math.max(cells.length, column + 1)}, (_, i) => i === column ? text : cells[i] ?? '');
    this.cell(row, column).querySelector('span').textContent = text;
    if (this.editor && this.editor.value !== text) this.editor.value = text;
    if (this.editor) this.fitEditor();
    draft.setRows({[this.sheet.name]: this.sheet.rows.with(row - 1, next)}, `${this.sheet.name} ${row} ${column}`);
    announce('cell');
  }

  // rearrange replaces the rows, and goes to one of them.
  rearrange(rows, row, edit) {
    this.place.row = Math.min(row, rows.length);
    draft.setRows({[this.sheet.name]: rows});
    state.faults = []; // their row numbers no longer hold
    this.draw();
    this.moveTo(this.place.row, edit ? 0 : this.place.column, edit);
    announce('cell');
  }

  onClick(event) {
    const line = event.target.closest('tbody tr'), cell = event.target.closest('td');
    if (line && event.target !== this.editor) this.moveTo(Number(line.dataset.row), Number(cell?.dataset.at ?? 0), Boolean(cell));
  }

  onKey(event) {
    const cell = event.target.closest('td');
    if (!cell || event.isComposing) return;
    const line = cell.parentElement, row = Number(line.dataset.row), column = Number(cell.dataset.at);
    const go = (to, edit) => to?.matches('td') && this.moveTo(row, Number(to.dataset.at), edit);
    const goDown = to => to && this.moveTo(Number(to.dataset.row), line.matches('.section') ? 0 : column);
    const keys = event.target === this.editor ? {
      Enter: () => this.moveTo(row, column),
      Escape: () => { this.write(this.editor.original); this.moveTo(row, column); },
      Tab: () => { this.moveTo(row, column); go(event.shiftKey ? cell.previousSibling : cell.nextSibling, true); },
    } : {
      ArrowUp: () => goDown(line.previousSibling), ArrowDown: () => goDown(line.nextSibling),
      ArrowLeft: () => go(cell.previousSibling), ArrowRight: () => go(cell.nextSibling),
      Home: () => goDown(line.parentElement.firstChild), End: () => goDown(line.parentElement.lastChild),
      Enter: () => go(cell, true), F2: () => go(cell, true),
      Delete: () => { go(cell); if (!this.sheet.readOnly) this.write(''); },
    };
    if (keys[event.key]) {
      event.preventDefault();
      keys[event.key]();
    } else if (event.target === cell && (event.key.length === 1 || event.key === 'Dead') && !event.ctrlKey && !event.metaKey) {
      go(cell, true); // the key then lands in the editor
    }
  }
}
