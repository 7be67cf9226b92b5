// The console's addresses: #/section/name?query

import { withQuery } from '../api/client.js';

/**
 * @param {string} section
 * @param {string | number} id
 * @param {Query} query
 */
export function addressOf(section, id = '', query = {}) {
  return withQuery(id === '' ? `#/${section}` : `#/${section}/${encodeURIComponent(id)}`, query);
}

export function currentAddress() {
  const [, section = '', id = '', query = ''] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { section, id: decode(id), query: new URLSearchParams(query) };
}

/**
 * The current address with some query parameters changed. The cursor is reset unless `changes` sets it.
 * @param {Query} changes
 */
export function addressWith(changes) {
  const { section, id, query } = currentAddress();
  return addressOf(section, id, { ...Object.fromEntries(query), cursor: null, ...changes });
}

/** @param {string} address If this is the current address, the page is rendered again. */
export function go(address) {
  if (address === location.hash) {
    dispatchEvent(new HashChangeEvent('hashchange'));
  } else {
    location.hash = address;
  }
}

/** Returns a `go` to call when a request ends. It does nothing if the user has left the current page by then. */
export function goUnlessLeft() {
  const here = location.hash;
  return (/** @type {string} */ address) => location.hash === here && go(address);
}

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
