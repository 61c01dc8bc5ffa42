// The program's routes. None that the page uses waits for a slow card.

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

/** @type {Promise<unknown>} */
let lastPost = Promise.resolve();

/**
 * It follows the tab's earlier ones, so that keys work in the order in which they were pressed.
 * @param {string} path
 * @param {BodyInit} body
 */
export function post(path, body) {
  const answer = lastPost.then(async () => {
    const reply = await request(path, { method: 'POST', body });
    return reply.text();
  });
  lastPost = answer.catch(() => {});
  return answer;
}
