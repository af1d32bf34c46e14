// A record's findings, each with what to do about it.

import {button, h, icon} from './dom.js';
import * as draft from './draft.js';
import {addTerm, showCell} from './places.js';
import {state} from './state.js';
import {pick, say} from './words.js';

let notesOpen = false;

export function findingList(record) {
  const notes = record.findings.filter(finding => finding.severity === 'info' && finding.code !== state.filter.finding);
  const others = record.findings.filter(finding => !notes.includes(finding));
  return record.findings.length > 0 && h('div.findings', {},
    cards(others, record),
    notes.length > 0 && h('details', {open: notesOpen, ontoggle: event => { notesOpen = event.target.open; }},
      h('summary', {'data-key': 'notes'}, say('findings.notes', {n: notes.length}), ' ',
        h('span.quiet', {}, [...new Set(notes.map(note => pick(note.title)))].join(' · '))),
      cards(notes, record)));
}

const listsNamed = finding => [...new Set(finding.advice.EN.match(/[\p{L}\p{N}_-]+\.csv/gu))].map(draft.sheetNamed).filter(Boolean);

// cards gives findings of one kind one card, unless each has a term of its own for a list.
function cards(findings, record) {
  const groups = new Map();
  for (const finding of findings) {
    const key = listsNamed(finding).length ? finding : finding.code;
    groups.set(key, [...groups.get(key) ?? [], finding]);
  }
  return [...groups.values()].map(group => {
    const [first] = group;
    const places = [...new Set(group.map(({place}) => place))].join(', ');
    return h('div.callout', {class: first.severity}, icon(first.severity), h('div', {},
      h('p', {}, h('strong', {title: first.code}, pick(first.title), '. '), group.map(({message}) => pick(message)).join(' ')),
      h('p.advice', {}, first.place ? pick(first.advice).replace(first.place, () => places) : pick(first.advice)),
      h('div.actions', {}, remedies(first, record))));
  });
}

// remedies offers the lists that a finding's advice names.
function remedies(finding, record) {
  // A value that the item has is what a list gave, not a term that it lacked.
  const isTerm = finding.value && !record.fields.some(field => field.name === finding.place && field.values.some(({text}) => text === finding.value));
  return listsNamed(finding).map(list => isTerm && list.name !== 'fields.csv'
    ? button([icon('add'), say('findings.addTo', {list: list.name})], () => addTerm(list, finding.value), {class: 'small'})
    : button(say('findings.open', {list: list.name}), () => showCell(list, {}), {class: 'small'}));
}
