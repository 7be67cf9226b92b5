import { ApiError, read, send } from '../api/client.js';
import { storeKey } from '../api/key.js';
import { notice } from '../ui/content.js';
import { fill, h } from '../ui/dom.js';
import { checkbox, field, input } from '../ui/fields.js';
import { form } from '../ui/form.js';
import { logo } from './shell.js';

/**
 * @param {string} key
 * @returns {Promise<Catalog>}
 */
async function tryKey(key) {
  const invalidKey = new ApiError(401, { detail: 'This key is unknown, or has been revoked.', field: 'key' });

  // An HTTP header can hold only printable ASCII.
  if (!/^[ -~]+$/.test(key)) {
    throw invalidKey;
  }

  const response = await send('GET', 'v1/catalog', { key }).catch(error => {
    throw error instanceof ApiError && error.status === 401 ? invalidKey : error;
  });
  return read(response);
}

/**
 * @param {HTMLElement} root
 * @param {string | undefined} reason Why the user is not signed in already.
 * @param {(catalog: Catalog) => void} done
 */
export function signInPage(root, reason, done) {
  const key = input('key', { type: 'password', required: true, autocomplete: 'current-password' });
  const questions = [field('Key', key), checkbox('stay', 'Stay signed in on this device')];
  const signIn = form(questions, 'Sign in', async values => {
    const catalog = await tryKey(values.key ?? '');
    storeKey(values.key, 'stay' in values);
    done(catalog);
  });

  fill(root, h(
    'main',
    { class: 'sign-in' },
    h('div', { class: 'card' }, logo(), h('h1', {}, 'Sign in to Plotwire'), reason && notice('warn', reason), signIn),
    h('p', {}, 'In a terminal, ', h('code', {}, 'plotwire serve'), ' prints a link that signs you in, and ',
      h('code', {}, 'plotwire keys create'), ' makes a key.'),
  ));
  key.focus();
}
