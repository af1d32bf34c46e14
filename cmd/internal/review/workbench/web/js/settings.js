// The form of the site's settings.

import {fill, h, select} from './dom.js';
import * as draft from './draft.js';
import {withLiveRecord} from './live.js';
import {state, watch} from './state.js';
import {pick, say, sayOr} from './words.js';

// A profile may declare settings that the page has no name for.
export const settingName = name => sayOr(`setting.${name}`, name);

function sectionOf({name}) {
  if (name.includes('.')) return name.split('.')[0];
  return name === 'dspace_version' || name === 'strict' ? '(run)' : '(catalogue)';
}

export function settingsView() {
  const form = h('div.form');
  const {settings, settingsPath} = state.saved;
  watch('replaced', () => fill(form,
    h('p.lead', {}, say('settings.about'), ' ', settingsPath ? say('settings.file', {path: settingsPath}) : say('settings.noFile')),
    [...new Set(settings.map(sectionOf))].map(section => h('section.card', {},
      h('h2', {}, settingName(section)), settings.filter(setting => sectionOf(setting) === section).map(settingRow)))));
  watch('faults draft replaced', () => {
    for (const row of form.querySelectorAll('.setting')) {
      const faults = state.faults.filter(fault => fault.setting === row.dataset.name);
      row.classList.toggle('edited', row.dataset.name in draft.editedSettings());
      row.querySelector('[data-key]').setAttribute('aria-invalid', faults.length > 0);
      fill(row.querySelector('[role=alert]'), faults.map(fault => h('p.fault', {}, pick(fault.message))));
    }
  });
  queueMicrotask(() => {
    form.querySelector(`[data-name="${CSS.escape(state.setting)}"] [data-key]`)?.focus();
    state.setting = '';
  });
  return withLiveRecord(h('section.editor.scrolling', {}, form));
}

function settingRow(setting) {
  const id = `setting-${setting.name}`;
  const help = pick(setting.help) || sayOr(`setting.${setting.name}.help`, '');
  return h('div.setting', {'data-name': setting.name},
    h('label', {for: id}, settingName(setting.name), h('code', {}, setting.name)),
    h('div', {},
      control(setting, {id, 'data-key': id, disabled: Boolean(setting.flag), 'aria-describedby': `${id}-help`}),
      h('div', {role: 'alert'}),
      h('p.quiet', {id: `${id}-help`}, help !== `${settingName(setting.name)}.` && help, setting.flag && ` ${say('settings.flag', {flag: setting.flag})}`)));
}

function control(setting, attributes) {
  const values = draft.settingValues(setting);
  const set = list => draft.setSetting(setting, list.map(text => text.trim()).filter(Boolean));
  if (setting.type === 'list' && setting.choices) return checkboxes(setting, values, set, attributes);
  if (setting.type === 'list') {
    return h('textarea', {rows: 2, placeholder: say('settings.onePerLine'), oninput: event => set(event.target.value.split('\n')), ...attributes}, values.join('\n'));
  }
  const choices = (setting.type === 'yes-no' ? ['yes', 'no'] : setting.choices)?.map(choice => [choice, sayOr(`choice.${choice}`, choice)]);
  if (choices) {
    const asWritten = values.filter(value => !choices.some(([choice]) => choice === value)).map(value => [value, value]);
    return select([['', say('settings.unset')], ...choices, ...asWritten], values[0] ?? '', value => set([value]), attributes);
  }
  return h('input', {
    value: values[0], placeholder: setting.example && say('settings.example', {example: setting.example}),
    inputmode: {url: 'url', email: 'email'}[setting.type], oninput: event => set([event.target.value]), ...attributes,
  });
}

function checkboxes(setting, values, set, attributes) {
  const given = values.flatMap(value => value.split(/\s*[,;]\s*/)).map(value => value.toLowerCase());
  const group = h('div.checks', {
    role: 'group', tabindex: -1, 'aria-label': settingName(setting.name), ...attributes,
    onchange: () => set([...group.querySelectorAll(':checked')].map(box => box.value)),
  }, setting.choices.map(choice => h('label.check', {}, h('input', {type: 'checkbox', value: choice, checked: given.includes(choice.toLowerCase())}), choice)));
  return group;
}
