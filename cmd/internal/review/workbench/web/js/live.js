// The record in hand, beside an editor, changing as the cataloguer types.

import {fill, h} from './dom.js';
import {findingList} from './findings.js';
import {itemFields} from './item.js';
import {faultList, outcomeBadge, titleOf, waiting} from './parts.js';
import {marcPane, steppers} from './record.js';
import {state, watch} from './state.js';
import {say} from './words.js';

export function withLiveRecord(editor) {
  const names = h('div.names'), body = h('div.body', {tabindex: 0});
  const live = h('aside.live', {'aria-label': say('live')});
  const mode = (label, showMARC) => h('button', {type: 'button', 'aria-pressed': !showMARC, onclick: event => {
    live.classList.toggle('show-marc', showMARC);
    for (const other of event.target.parentElement.children) other.setAttribute('aria-pressed', other === event.target);
  }}, label);
  watch('record', () => {
    const {record} = state;
    const former = new Set([...body.querySelectorAll('.changed')].map(field => field.textContent));
    fill(names, h('p', {}, say('live'), record && record.outcome !== 'added' && outcomeBadge(record.outcome)), record && h('h2', {title: record.title}, titleOf(record)));
    fill(body, record ? [itemFields(record, false), findingList(record)] : waiting());
    const fresh = [...body.querySelectorAll('.changed')].find(field => !former.has(field.textContent));
    requestAnimationFrame(() => fresh?.scrollIntoView({block: 'nearest'}));
  });
  watch('faults', () => body.classList.toggle('stale', state.faults.length > 0));
  return h('div.editing', {}, editor, fill(live,
    h('div.heading', {}, names, steppers()),
    h('div.segments', {}, mode('Dublin Core', false), mode('MARC', true)),
    faultList(), body, marcPane()));
}

// revealField scrolls the live record to a field.
export function revealField(name) {
  for (const field of document.querySelectorAll('.live [data-field]')) {
    if (field.classList.toggle('current', field.dataset.field === name)) field.scrollIntoView({block: 'nearest'});
  }
}
