// A record's Dublin Core fields.

import {breakable, button, h, icon} from './dom.js';
import {compared} from './parts.js';
import {showRowsFor, showSetting} from './places.js';
import {announce, state} from './state.js';
import {trace} from './trace.js';
import {language, say} from './words.js';

export function selectedValue() {
  const {field, value} = state.selected ?? {};
  return state.record?.fields.find(({name}) => name === field)?.values[value];
}

// itemFields lists the fields. If traceable, selecting a value tells where it came from.
export function itemFields(record, traceable) {
  return h('dl.fields', {}, record.fields.map(field => {
    const changed = Boolean(field.removed) || field.values.some(value => value.new);
    const label = language === 'es' && field.label; // the standards name their fields in Spanish alone
    return h('div', {class: [field.missing && 'missing', changed && 'changed'], 'data-field': field.name},
      h('dt', {}, label && h('span', {}, label), h('code', {}, breakable(field.name))),
      h('dd', {}, values(field, traceable), field.missing && absence(field)));
  }));
}

function values(field, traceable) {
  const removed = [...field.removed ?? []];
  const shown = field.values.map((value, i) => {
    const former = value.new && removed.shift();
    const [was, is] = former ? compared(former, value.text) : [null, value.new ? h('ins', {}, value.text) : value.text];
    const text = [is, value.lang && h('span.lang', {}, value.lang)];
    return [was && h('p.former', {}, was), traceable ? traceableValue(field, i, text) : h('p.value', {}, text)];
  });
  return [shown, removed.map(text => h('p.former', {}, h('del', {}, text)))];
}

function traceableValue(field, i, text) {
  const value = field.values[i];
  const open = value === selectedValue();
  const place = String(state.selected?.place);
  const onclick = () => {
    state.selected = open ? null : {field: field.name, value: i};
    state.table = {path: value.origin.table, row: value.origin.row}; // where the table will open
    announce('selected');
    document.querySelector('.value[aria-expanded=true]')?.parentElement.scrollIntoView({block: 'nearest'});
  };
  return h('div', {class: open && 'traced'},
    h('button.value', {
      type: 'button', 'aria-expanded': open, 'data-key': `${field.name}-${i}`, onclick,
      class: value.origin.places.some(other => String(other) === place) && 'linked',
    }, text),
    open && trace(value));
}

function absence(field) {
  return h('p.absence', {}, icon('warning'), h('span', {}, say('item.missing')), field.setting
    ? button(say('item.toSetting'), () => showSetting(field.setting), {class: 'link'})
    : button(say('item.toRows'), () => showRowsFor(field.name), {class: 'link'}));
}
