// All of the page's wording is in wording.json, as [Spanish, English].

const wording = await (await fetch('wording.json')).json();

export let language = 'es';

export function setLanguage(code) {
  language = document.documentElement.lang = code === 'en' ? 'en' : 'es';
}

export const number = n => n.toLocaleString(language === 'es' ? 'es-MX' : 'en-US');

export const has = key => key in wording;

// say fills in a text's {placeholders}. A text with a bar is "one|several", chosen by n.
export function say(key, values = {}) {
  const forms = wording[key][language === 'es' ? 0 : 1].split('|');
  return (values.n === 1 ? forms[0] : forms.at(-1))
    .replace(/\{(\w+)\}/g, (whole, name) => typeof values[name] === 'number' ? number(values[name]) : values[name] ?? whole);
}

// sayOr is for names that a profile may invent.
export const sayOr = (key, fallback) => has(key) ? say(key) : fallback;

// pick chooses from a text that the server sent in both languages.
export const pick = text => language === 'es' ? text.ES : text.EN;

export const fold = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().trim();
