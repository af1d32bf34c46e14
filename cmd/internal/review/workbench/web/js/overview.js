// How the whole sample fares, with a way from each figure to its records.

import {button, fill, h, icon} from './dom.js';
import * as draft from './draft.js';
import {downloadReport} from './files.js';
import {setFilter} from './load.js';
import {faultList, waiting} from './parts.js';
import {addTerm, showSetting} from './places.js';
import {unusedActions} from './record.js';
import {sampleName} from './records.js';
import {settingName} from './settings.js';
import {chosenSample, noFilter, show, state, watch} from './state.js';
import {language, number, pick, say} from './words.js';

export function overviewView() {
  const body = h('div');
  const sample = chosenSample();
  watch('overview faults', () => fill(body, state.overview ? sections(state.overview, sample.count) : waiting()));
  return h('div.page', {}, h('div.sheet', {},
    h('div.page-heading', {},
      h('div', {}, h('h2', {}, sampleName(sample)), h('p.lead', {}, say(sample.cut ? 'sample.cut' : 'overview.lead', {n: sample.count}))),
      button([icon('download'), say('download.report')], downloadReport)),
    faultList(), body));
}

function showRecords(filter) {
  setFilter({...noFilter, ...filter});
  show('records');
}

const card = (name, rows, more) => h('section.card', {}, h('h3', {}, say(`overview.${name}`)),
  h('p.quiet', {}, say(rows?.length ? `overview.${name}.help` : 'overview.none')), rows?.length > 0 && h('ul.rows', {}, rows), more);

const bar = (value, max, kind) => h('progress', {value, max, class: kind, 'aria-hidden': true});

function sections({outcomes, findings, fields, unused, missed, unset = []}, total) {
  return [
    unset.map(name => h('div.callout.warning', {}, icon('warning'), h('p', {}, say('overview.setting', {name: settingName(name)}), ' ',
      button(say('item.toSetting'), () => showSetting(name), {class: 'link'})))),
    h('div.figures', {}, ['added', 'rejected', 'deleted', 'filtered'].map(outcome =>
      h('button.figure', {type: 'button', class: outcome, disabled: !outcomes[outcome], onclick: () => showRecords({outcome})},
        h('strong', {}, number(outcomes[outcome] ?? 0)), say(`outcomes.${outcome}`)))),
    h('div.columns', {},
      h('div', {},
        card('findings', findings.map(({code, severity, title, records}) => h('li', {},
          h('span', {role: 'img', 'aria-label': say(`severity.${severity}`)}, icon(severity)),
          button(pick(title), () => showRecords({finding: code}), {class: ['link', 'grow']}), bar(records, total, severity), h('span.count', {}, number(records))))),
        card('missed', missed?.map(missedTerm)),
        card('unused', unused?.map(({Place, Count, Example}) => h('li', {},
          h('code', {}, Place), h('span.grow.clipped.quiet', {title: Example}, Example), h('span.count', {}, number(Count)), Place !== '…' && unusedActions(Place, true))))),
      completeness(fields, outcomes.added ?? 0)),
  ];
}

function completeness(fields, total) {
  const nameOf = ({name, label}) => language === 'es' && label || name;
  const empty = fields.filter(field => !field.records);
  return card('fields', fields.filter(field => field.records).map(field => h('li', {},
    h('span.grow', {title: field.name}, field.records < total ? button(nameOf(field), () => showRecords({without: field.name}), {class: 'link'}) : nameOf(field)),
    bar(field.records, total), h('span.count', {}, percent(field.records, total)))),
  empty.length > 0 && h('details.quiet', {}, h('summary', {}, say('overview.empty', {n: empty.length})), empty.map(nameOf).join(' · ')));
}

// percent never rounds to all or to none.
const percent = (part, total) => `${Math.max(1, Math.floor(100 * part / total))}%`;

function missedTerm({List, Text, Count}) {
  const list = draft.sheetNamed(List);
  return h('li', {}, h('span.grow.clipped', {title: Text}, Text), h('code.quiet', {}, List), h('span.count', {}, number(Count)),
    list && Text !== '…' && button(say('overview.add'), () => addTerm(list, Text), {class: 'small'}));
}
