// The record in hand: its MARC beside its Dublin Core.

import {arrowKeys, button, fill, h, icon, iconButton, tabStop} from './dom.js';
import {findingList} from './findings.js';
import {openIntake} from './intake.js';
import {itemFields, selectedValue} from './item.js';
import {step} from './load.js';
import {faultList, outcomeBadge, titleOf, waiting} from './parts.js';
import {addTableRow} from './places.js';
import {announce, chosenSample, state, watch} from './state.js';
import {say} from './words.js';

export function recordPanel(toggleList) {
  return h('section.record', {}, heading(toggleList), faultList(), h('div.panes', {}, marcPane(), itemPane()));
}

export const steppers = () => [
  iconButton('previous', say('record.previous'), () => step(-1), {'data-key': 'record-previous'}),
  iconButton('next', say('record.next'), () => step(1), {'data-key': 'record-next'}),
];

function heading(toggleList) {
  const names = h('div.names');
  watch('record', () => {
    const {record} = state;
    fill(names, record && [
      h('h2', {title: record.title}, titleOf(record)),
      h('p', {}, outcomeBadge(record.outcome), record.key && h('code', {}, record.key),
        say('record.place', {number: record.index + 1, total: chosenSample().count}),
        chosenSample().files > 1 && ` · ${record.file}`),
    ]);
  });
  return h('div.heading', {}, button([icon('list'), say('list')], toggleList, {class: 'narrow-only'}),
    iconButton('add', say('intake.open'), openIntake, {class: 'narrow-only'}), names, steppers());
}

const samePlace = (a, b) => a[0] === b[0] && a[1] === b[1];

// marcPane shows the MARC fields, and lights up those behind the selected value.
export function marcPane() {
  const body = arrowKeys(h('div.body.marc'), '.part');
  watch('record selected', () => {
    const {record} = state;
    if (!record) return fill(body);
    const lit = selectedValue()?.origin.places ?? (state.selected?.place ? [state.selected.place] : []);
    fill(body, record.raw ? [h('p.empty', {}, say('marc.unreadable')), h('pre', {}, record.raw)] : record.marc.map(field => marcField(field, lit)));
    tabStop(body, '.part', '.lit');
    body.querySelector('.lit')?.scrollIntoView({block: 'nearest'});
  });
  watch('index', () => body.scrollTo(0, 0));
  return h('section.pane', {'aria-label': 'MARC'},
    h('div.bar', {}, h('h3', {}, 'MARC'), h('span.legend', {}, h('span.part.unused', {}, say('marc.unused')))), body);
}

function marcField(field, lit) {
  const chosen = field.parts.find(part => state.selected?.place && samePlace(part.place, state.selected.place));
  return h('div.field', {},
    h('span.tag', {}, field.tag), h('span.indicators', {}, field.indicators),
    h('div', {}, field.parts.map(part => [marcPart(part, part === chosen, lit), ' ']), chosen && aboutPart(field, chosen)));
}

function marcPart(part, chosen, lit) {
  const onclick = () => {
    state.selected = chosen ? null : {place: part.place};
    announce('selected');
  };
  // A span, since a button cannot wrap from line to line.
  return h('span.part', {
    role: 'button', 'aria-pressed': chosen, 'data-key': `part-${part.place}`, title: part.unused && say('marc.unused'), onclick,
    onkeydown: event => [' ', 'Enter'].includes(event.key) && (event.preventDefault(), onclick()),
    class: [part.unused && 'unused', !part.code && 'fixed', lit.some(place => samePlace(place, part.place)) && 'lit'],
  }, part.code && h('b', {}, `$${part.code}\u00a0`), part.text);
}

function aboutPart(field, part) {
  const source = part.code ? `${field.tag} $${part.code}` : field.tag;
  const fed = state.record.fields.filter(({values}) => values.some(value => value.origin.places.some(place => samePlace(place, part.place))));
  if (fed.length) return h('div.about', {}, say('marc.feeds', {source, fields: fed.map(({name}) => name).join(', ')}));
  return h('div.about', {}, h('p', {}, say(part.unused ? 'marc.noRow' : 'marc.noValue', {source})),
    h('div.actions', {}, unusedActions(source, part.unused)));
}

export const unusedActions = (source, mayIgnore) => [
  button(say('marc.addRow'), () => addTableRow({source}, 'target'), {class: 'small'}),
  mayIgnore && button(say('marc.ignore'), () => addTableRow({target: '(ignore)', source}), {class: 'small'}),
];

function itemPane() {
  const bar = h('div.bar'), body = arrowKeys(h('div.body'), '.value');
  const mode = (label, showFiles) => h('button', {
    type: 'button', 'aria-pressed': state.showFiles === showFiles, 'data-key': `files-${showFiles}`,
    onclick: () => { state.showFiles = showFiles; announce('selected'); },
  }, label);
  watch('record selected faults', () => {
    const {record} = state;
    fill(bar, h('h3', {}, 'Dublin Core'), h('span.hint', {}, !state.showFiles && say('item.hint')),
      h('div.segments', {}, mode(say('item.fields'), false), mode('XML', true)));
    if (!record) return fill(body, waiting());
    fill(body, ['deleted', 'filtered'].includes(record.outcome) && h('p.empty', {}, say(`item.${record.outcome}`)),
      state.showFiles ? packageFiles(record) : [findingList(record), itemFields(record, true)]);
    tabStop(body, '.value', '[aria-expanded=true]');
    body.querySelector('.linked')?.scrollIntoView({block: 'nearest'});
  });
  watch('index', () => body.scrollTo(0, 0));
  return h('section.pane.item', {'aria-label': 'Dublin Core'}, bar, body);
}

function packageFiles(record) {
  if (record.outcome === 'rejected') return h('p.empty', {}, say('item.rejected'));
  return record.files.filter(file => file.text).map(file => h('div.file', {}, h('h4', {}, file.name),
    h('pre', {tabindex: 0}, file.text.split(/(<[^>]*>)/).map((piece, i) => i % 2 ? h('span.markup', {}, piece) : piece))));
}
