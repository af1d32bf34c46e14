// The list of records, beside the record in hand.

import {arrowKeys, button, fill, h, icon, select, tabStop} from './dom.js';
import {openIntake} from './intake.js';
import {chooseSample, goToRecord, setFilter} from './load.js';
import {outcomeBadge, pager, titleOf, waiting} from './parts.js';
import {recordPanel} from './record.js';
import {chosenSample, state, watch} from './state.js';
import {number, pick, say} from './words.js';

const TYPING = 200;

export function recordsView() {
  const view = h('div.records');
  const toggleList = open => view.classList.toggle('list-open', open);
  return fill(view,
    h('aside.sidebar', {'aria-label': say('view.records')}, sampleChooser(), filters(), entries(() => toggleList(false))),
    h('div.scrim', {onclick: () => toggleList(false)}),
    recordPanel(() => toggleList()));
}

export function sampleName(sample) {
  if (sample.kind === 'example' || sample.kind === 'pasted') return say(`sample.${sample.kind}`);
  return sample.files > 1 ? say('sample.files', {n: sample.files}) : sample.name;
}

function sampleChooser() {
  const {cut, count, skipped} = chosenSample();
  return h('div.controls', {},
    button([icon('add'), say('intake.open')], openIntake, {class: 'primary', 'data-key': 'intake'}),
    select(state.samples.map(sample => [sample.id, `${sampleName(sample)} (${number(sample.count)})`]), state.sample,
      id => chooseSample(Number(id)), {'aria-label': say('sample'), 'data-key': 'sample'}),
    cut && h('p.caution', {}, say('sample.cut', {n: count})),
    skipped && h('p.caution', {title: skipped.join(', ')}, say('sample.skipped', {n: skipped.length})));
}

function filters() {
  let typing;
  const oninput = event => {
    clearTimeout(typing);
    typing = setTimeout(() => setFilter({search: event.target.value}), TYPING);
  };
  const menu = h('div');
  watch('overview', () => {
    const {outcomes = {}, findings = []} = state.overview ?? {};
    const {without} = state.filter;
    const chosen = without || `${state.filter.outcome}/${state.filter.finding}`;
    const options = [
      ['/', say('filter.all')],
      ...Object.entries(outcomes).filter(([outcome]) => outcome !== 'added' || state.filter.outcome === outcome)
        .map(([outcome, n]) => [`${outcome}/`, `${say(`outcomes.${outcome}`)} (${number(n)})`]),
      ...findings.map(finding => [`/${finding.code}`, `${pick(finding.title)} (${number(finding.records)})`]),
    ];
    if (!options.some(([value]) => value === chosen)) options.push([chosen, without ? say('filter.without', {field: without}) : say('filter.gone')]);
    fill(menu, select(options, chosen, value => {
      const [outcome, finding] = value.split('/');
      setFilter(value === without ? {outcome: '', finding: '', without} : {outcome, finding, without: ''});
    }, {'aria-label': say('filter'), 'data-key': 'filter'}));
  });
  return h('div.controls', {},
    h('input', {type: 'search', value: state.filter.search, placeholder: say('search'), 'aria-label': say('search'), 'data-key': 'search', oninput}),
    menu);
}

function entries(onchoose) {
  const list = arrowKeys(h('div.entries'), '.entry', item => goToRecord(Number(item.dataset.index)));
  const foot = h('div');
  const markCurrent = () => {
    for (const item of list.querySelectorAll('.entry')) item.setAttribute('aria-current', Number(item.dataset.index) === state.index);
    tabStop(list, '.entry', '[aria-current=true]');
    requestAnimationFrame(() => list.querySelector('[aria-current=true]')?.scrollIntoView({block: 'nearest'}));
  };
  watch('list faults', () => {
    if (!state.list) return fill(list, waiting());
    fill(list, state.list.total ? state.list.entries.map(entry => line(entry, onchoose)) : h('p.empty', {}, say('list.empty')));
    fill(foot, pager(state.list, page => setFilter({page})));
    markCurrent();
  });
  watch('index', markCurrent);
  return [list, foot];
}

function line(entry, onchoose) {
  const onclick = () => { goToRecord(entry.index); onchoose(); };
  return h('button.entry', {type: 'button', 'data-index': entry.index, 'data-key': `entry-${entry.index}`, onclick},
    h('span.title', {}, titleOf(entry)),
    h('span.byline', {},
      h('span', {}, [entry.author, entry.year].filter(Boolean).join(' · ')),
      entry.outcome !== 'added' ? outcomeBadge(entry.outcome)
        : entry.severity === 'warning' && h('span', {role: 'img', title: say('list.warnings'), 'aria-label': say('list.warnings')}, icon('warning'))));
}
