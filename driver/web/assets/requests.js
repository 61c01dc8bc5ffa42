// The program's routes.

/** The program has answered, and says no. Any other failure means that it is not there. */
export class Refusal extends Error {}

const BAD_REQUEST = 400;
const TOO_LARGE = 413;

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function request(path, options) {
  const reply = await fetch(path, options);
  if (reply.ok) return reply;
  const isRefusal = reply.status === BAD_REQUEST || reply.status === TOO_LARGE;
  throw new (isRefusal ? Refusal : Error)(await reply.text());
}

/** @param {string} path */
export async function get(path) {
  const reply = await request(path);
  return reply.json();
}

const ORDER_MS = 1000;

/** @type {Promise<unknown>} */
let lastPost = Promise.resolve();

/**
 * The paths whose answers are overdue, as when a modem reads a change from a slow card.
 * @type {Set<string>}
 */
const overdue = new Set();

/**
 * @param {string} path
 * @param {BodyInit} body
 * @param {() => void} letNextGo
 */
async function postNow(path, body, letNextGo) {
  if (overdue.has(path)) {
    letNextGo();
    throw new Refusal('The last such request is still under way, so this one was not sent.');
  }
  const timer = setTimeout(() => {
    // A late key is still to count, since the program queues those without waiting.
    if (!/^(show|begin)-/.test(path)) overdue.add(path);
    letNextGo();
  }, ORDER_MS);
  try {
    const reply = await request(path, { method: 'POST', body });
    return await reply.text();
  } finally {
    clearTimeout(timer);
    overdue.delete(path);
    letNextGo();
  }
}

/**
 * It follows the tab's earlier ones, so that keys work in the order in which they were pressed. It
 * does not wait for one that is overdue.
 * @param {string} path
 * @param {BodyInit} body
 * @returns {Promise<string>}
 */
export function post(path, body) {
  const earlier = lastPost;
  let letNextGo = () => {};
  lastPost = new Promise((resolve) => {
    letNextGo = () => resolve(null);
  });
  return earlier.then(() => postNow(path, body, letNextGo));
}
