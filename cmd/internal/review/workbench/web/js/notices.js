// Messages that float over the page, and dialogs.

import {button, fill, h, icon, iconButton} from './dom.js';
import {has, say} from './words.js';

const SHOWN_FOR = 7000;

// notify shows a message in place of the last. Only good news goes away by itself.
export function notify(kind, text, detail) {
  const close = () => notice.remove();
  const notice = h('div.notice', {class: kind}, icon(kind),
    h('div', {}, h('p', {}, text), detail && h('p.detail', {}, detail)),
    iconButton('close', say('close'), close));
  fill(document.getElementById('notices'), notice);
  if (kind === 'done') setTimeout(close, SHOWN_FOR);
}

// explain returns an error's message and its technical detail.
export function explain(error) {
  const key = `refusal.${error.code}`;
  if (!has(key)) return [say('refusal.failed'), error.detail ?? error.message];
  const text = say(key, {detail: error.detail});
  return [text, !text.includes(error.detail) && error.detail];
}

export function report(error) {
  if (error.name !== 'AbortError') notify('error', ...explain(error));
}

// dialog opens a form over the page. It stays open if submit returns false.
export function dialog(title, body, action, submit) {
  const onsubmit = async event => {
    event.preventDefault();
    if (await submit() !== false) box.close();
  };
  const box = h('dialog', {'aria-label': title, onclose: () => box.remove()},
    h('form', {onsubmit}, h('h2', {}, title), body,
      h('div.actions', {}, button(say('cancel'), () => box.close()), h('button.button.primary', {}, action))));
  document.body.append(box);
  box.showModal();
  return box;
}
