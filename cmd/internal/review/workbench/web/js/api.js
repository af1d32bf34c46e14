// A Refusal is a request that failed, with a code that wording.json explains.
export class Refusal extends Error {
  constructor({code, detail = '', faults = []}) {
    super(code);
    Object.assign(this, {code, detail, faults});
  }
}

export async function post(path, body, signal) {
  let response;
  try {
    response = await fetch(`api/${path}`, {method: 'POST', body, signal});
  } catch (error) {
    throw signal?.aborted ? error : new Refusal({code: 'unreachable'});
  }
  if (response.ok) return response;
  throw new Refusal(await response.json().catch(() => ({code: 'failed', detail: response.statusText})));
}

const running = new Map();

// ask puts a question to the server. It abandons an earlier one of the same
// kind, so that a slow answer never overwrites a newer one.
export async function ask(kind, question = {}) {
  running.get(kind)?.abort();
  const {signal} = running.set(kind, new AbortController()).get(kind);
  try {
    return await (await post(kind, JSON.stringify(question), signal)).json();
  } finally {
    signal.throwIfAborted();
  }
}
