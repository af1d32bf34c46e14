// Pieces that several views share.

import {button, fill, h, icon, iconButton} from './dom.js';
import {showFault} from './places.js';
import {state, watch} from './state.js';
import {pick, say, sayOr} from './words.js';

export const titleOf = record => record.title || record.key || say('record.untitled');

export const outcomeBadge = outcome => h('span.badge', {class: outcome}, say(`outcome.${outcome}`));

export const columnName = column => sayOr(`column.${column}`, column);

export const waiting = () => !state.faults.length && h('p.empty.waiting', {}, say('working'));

export function pager({total, page, size}, turnTo) {
  return h('div.pager', {},
    h('span', {}, say('pager', {from: Math.min(total, page * size + 1), to: Math.min(total, (page + 1) * size), total})),
    iconButton('previous', say('page.previous'), () => turnTo(page - 1), {disabled: page === 0}),
    iconButton('next', say('page.next'), () => turnTo(page + 1), {disabled: (page + 1) * size >= total}));
}

// faultList says why the draft cannot be applied, with a way to each cell.
export function faultList() {
  const box = h('div.faults');
  const place = fault => fault.setting || [
    fault.file.split(/[\\/]/).at(-1), fault.row && say('row', {row: String(fault.row)}), fault.column && columnName(fault.column),
  ].filter(Boolean).join(', ');
  watch('faults', () => fill(box, state.faults.length > 0 && h('div.callout.error', {}, icon('error'), h('div', {},
    h('p', {}, h('strong', {}, say(state.record ? 'faults.stale' : 'faults.blocking'))),
    state.faults.slice(0, 5).map(fault => h('p', {}, button(place(fault), () => showFault(fault), {class: 'link'}), ': ', pick(fault.message)))))));
  return box;
}

// compared returns two texts with what differs between them marked, as del in
// the first and ins in the second. They are compared word by word.
export function compared(before, after) {
  const LONGEST = 400; // the comparison is quadratic
  const [a, b] = [before, after].map(text => text.match(/[\p{L}\p{N}]+|[^]/gu) ?? []);
  if (a.length > LONGEST || b.length > LONGEST) return [[h('del', {}, before)], [h('ins', {}, after)]];
  const common = Array.from({length: a.length + 1}, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) common[i][j] = a[i] === b[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
  }
  const was = [], is = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j]) { was.push(a[i++]); is.push(b[j++]); }
    else if (j === b.length || i < a.length && common[i + 1][j] >= common[i][j + 1]) mark(was, 'del', a[i++]);
    else mark(is, 'ins', b[j++]);
  }
  return [was, is];
}

// mark adds a word that differs, in one run with its neighbour if that differs too.
function mark(side, tag, word) {
  if (side.at(-1) === ' ' && side.at(-2)?.localName === tag) word = side.pop() + word;
  if (side.at(-1)?.localName === tag) side.at(-1).append(word);
  else side.push(h(tag, {}, word));
}
