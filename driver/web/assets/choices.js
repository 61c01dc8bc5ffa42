// What a tab looks at is all that it holds. That outlasts a reload.

/**
 * A browser that blocks cookies refuses its storage too, and the choice then lasts until a reload.
 * @param {() => Storage} storage
 * @param {string} name
 */
function choice(storage, name) {
  /** @type {string | null} */
  let fallback = null;
  return {
    get() {
      try {
        return storage().getItem(name);
      } catch {
        return fallback;
      }
    },
    /** @param {string} value */
    set(value) {
      try {
        storage().setItem(name, value);
      } catch {
        fallback = value;
      }
    },
  };
}

export const slotChoice = choice(() => sessionStorage, 'slot');
export const fileChoice = choice(() => sessionStorage, 'file');

// All tabs share this one.
export const themeChoice = choice(() => localStorage, 'theme');

export const isPresenting = () => location.hash === '#present';
