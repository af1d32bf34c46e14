// Takes in records that are pasted, chosen or dropped.

import {Refusal, post} from './api.js';
import {fill, h, icon} from './dom.js';
import {chooseSample} from './load.js';
import {dialog, explain, notify, report} from './notices.js';
import {state} from './state.js';
import {say} from './words.js';

const EXAMPLE = `100 1  |a Olvera Paz, Inés, |e sustentante
245 10 |a Huertos escolares en Milpa Alta / |c …
502    |b Licenciatura en Pedagogía |d 2021`;

// take sends a File or a text, and opens on its first record.
async function take(body) {
  const {maxUpload} = state.opening;
  if (body.size > maxUpload) throw new Refusal({code: 'too-large', detail: String(maxUpload >> 20)});
  notify('info', say('intake.reading'));
  state.samples = await (await post(`sample?name=${encodeURIComponent(body.name ?? '')}`, body)).json();
  notify('done', say('intake.done', {n: state.samples[0].count}));
  chooseSample(state.samples[0].id, 'records');
}

export function openIntake() {
  const text = h('textarea.code', {rows: 9, placeholder: EXAMPLE, required: true, autofocus: true, spellcheck: 'false'});
  const trouble = h('div', {role: 'alert'});
  const attempt = body => take(body).then(() => box.close(), error => {
    const [message, detail] = explain(error);
    fill(document.getElementById('notices'));
    fill(trouble, h('div.callout.error', {}, icon('error'), h('div', {}, h('p', {}, message), h('p.detail', {}, detail))));
    return false;
  });
  const box = dialog(say('intake.title'), [
    h('label.stacked', {}, say('intake.paste'), text),
    h('label.dropzone', {}, icon('upload'), h('strong', {}, say('intake.file')), h('span', {}, say('intake.formats')),
      h('input.unseen', {type: 'file', onchange: event => event.target.files[0] && attempt(event.target.files[0])})),
    trouble,
  ], say('intake.convert'), () => attempt(text.value));
}

export function acceptDropsAndPastes() {
  const veil = h('div.veil');
  addEventListener('dragover', event => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    if (!veil.isConnected) document.body.append(fill(veil, h('p', {}, icon('upload'), say('intake.drop'))));
  });
  addEventListener('dragleave', event => event.relatedTarget || veil.remove());
  addEventListener('drop', event => {
    const {files} = event.dataTransfer;
    veil.remove();
    if (!files.length) return;
    event.preventDefault();
    document.querySelector('dialog')?.close();
    if (files.length > 1) notify('warning', say('intake.oneFile'));
    else take(files[0]).catch(report);
  });
  addEventListener('paste', event => {
    const text = event.clipboardData.getData('text');
    if (state.view === 'records' && text.trim() && !event.target.closest('input, textarea, dialog')) take(text).catch(report);
  });
}
