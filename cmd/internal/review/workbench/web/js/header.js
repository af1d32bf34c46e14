// The bars at the top: the profile, the views, and the state of the draft.

import {button, fill, h, icon, iconButton, select} from './dom.js';
import * as draft from './draft.js';
import {downloadProfile, downloadReport, downloadSAF} from './files.js';
import {chooseProfile} from './load.js';
import {report} from './notices.js';
import {showFault} from './places.js';
import {show, state, watch} from './state.js';
import {language, say, setLanguage} from './words.js';

export function header(views) {
  return [
    h('div.masthead', {},
      h('img', {src: 'icon.svg', alt: '', width: 26, height: 26}),
      h('h1', {}, 'marc2dspace ', h('span', {}, say('product'))),
      profileMenu(), downloadMenu(),
      button(say('otherLanguage'), switchLanguage, {'data-key': 'language', lang: language === 'es' ? 'en' : 'es'})),
    h('div.tabs', {},
      h('nav', {'aria-label': say('views')}, views.map(name =>
        h('a', {href: `#${name}`, 'data-key': name, 'aria-current': name === state.view ? 'page' : null}, say(`view.${name}`)))),
      draftStatus()),
  ];
}

function switchLanguage() {
  setLanguage(language === 'es' ? 'en' : 'es');
  history.replaceState(null, '', `?lang=${language}${location.hash}`);
  show();
}

function profileName(profile) {
  if (!draft.isFolder(profile)) return profile;
  return say('profile.folder', {name: profile.split(/[\\/]/).findLast(part => part && part !== '.') ?? say('profile.thisFolder')});
}

function profileMenu() {
  const menu = h('label.profile');
  const options = () => state.opening.profiles.map(name => [name, profileName(name) + (draft.hasSheetEdits(name) ? ' •' : '')]);
  watch('draft record', () => fill(menu, say('profile'),
    select(options(), state.profile, name => chooseProfile(name).catch(report), {'data-key': 'profile', title: state.record?.description})));
  return menu;
}

function downloadMenu() {
  const choice = (name, download) => h('button', {type: 'button', 'data-key': `download-${name}`, popovertarget: 'downloads', onclick: download},
    h('strong', {}, say(`download.${name}`)), h('span', {}, say(`download.${name}.help`)));
  return [
    h('button.button', {type: 'button', popovertarget: 'downloads', 'data-key': 'downloads'}, icon('download'), say('download'), icon('open')),
    h('div.menu', {id: 'downloads', popover: true}, choice('profile', downloadProfile), choice('saf', downloadSAF), choice('report', downloadReport)),
  ];
}

function draftStatus() {
  const status = h('div.draft-status');
  watch('draft faults effect busy', () => fill(status,
    draft.storageFailed && draft.isDirty() && h('span.badge.error', {}, say('draft.notKept')),
    verdict(),
    (draft.canUndo() || draft.canRedo()) && [
      iconButton('undo', say('undo'), draft.undo, {disabled: !draft.canUndo()}),
      iconButton('redo', say('redo'), draft.redo, {disabled: !draft.canRedo()}),
    ]));
  return status;
}

function verdict() {
  if (state.faults.length) {
    return button([icon('error'), say('faults.count', {n: state.faults.length})], () => showFault(state.faults[0]), {class: 'faulty', 'data-key': 'verdict'});
  }
  if (!draft.isDirty()) {
    const [profile] = draft.editedProfiles();
    if (!profile) return h('span.quiet', {}, say('draft.none'));
    return button(say('draft.elsewhere', {profile: profileName(profile)}), () => chooseProfile(profile).catch(report), {class: 'unsaved'});
  }
  const known = !state.busy && state.effect && !state.effect.unsound;
  return button([
    h('span.wide-only', {}, say(draft.wasDownloaded() ? 'draft.downloaded' : 'draft.unsaved'), ' · '),
    h('strong', {}, known ? say('effect.changed', {n: state.effect.changed}) : say(state.busy ? 'effect.working' : 'effect.review')), icon('next'),
  ], () => show('changes'), {class: 'unsaved', 'data-key': 'verdict'});
}
