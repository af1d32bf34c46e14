// What the page knows, and who is to be told when it changes.

export const noFilter = {search: '', finding: '', outcome: '', without: '', page: 0};

export const state = {
  opening: null,   // the profiles and clean-ups on offer
  samples: [],
  sample: 0,       // the chosen one's id
  profile: '',
  saved: null,     // the profile's sheets and the settings, as on disk
  view: 'records',

  index: 0,        // of the record in hand
  record: null,
  selected: null,  // {field, value} or {place} in that record
  showFiles: false,
  faults: [],      // in the draft

  filter: noFilter,
  list: null,
  overview: null,
  effectFilter: {field: '', page: 0},
  effect: null,
  busy: false,     // the three above are being worked out again

  // Where each editor stands: {path, row, column, search, edit}, rows from 1.
  table: {},
  lists: {},
  setting: '',
};

export const chosenSample = () => state.samples.find(sample => sample.id === state.sample);

let watchers = [];
let redraw;

// watch calls draw now and whenever one of the topics is announced, until the page is redrawn.
export function watch(topics, draw) {
  watchers.push({topics: topics.split(' '), draw});
  draw();
}

export function announce(topic) {
  for (const watcher of watchers) {
    if (watcher.topics.includes(topic) && watchers.includes(watcher)) watcher.draw(); // one may redraw the page
  }
}

export function drawWith(draw) { redraw = draw; }

// show draws the whole page anew, with a view.
export function show(view = state.view) {
  if (view !== state.view) history.pushState(null, '', `#${view}`);
  state.view = view;
  watchers = [];
  redraw();
}
