import { ApiError, get, post } from './api/client.js';
import { currentKey, storeKey, whySignedOut } from './api/key.js';
import { applyScheme } from './app/scheme.js';
import { startRouter } from './app/router.js';
import { signInPage } from './app/sign-in.js';
import { messageOf } from './ui/text.js';
import { keepTimesFresh } from './ui/time.js';

const root = /** @type {HTMLElement} */ (document.getElementById('app'));

/** Exchanges the one-time ticket, from the link that `serve` prints, for a key. */
async function redeemTicket() {
  const ticket = new URLSearchParams(location.hash.slice(1)).get('ticket');
  if (ticket === null) {
    return;
  }

  history.replaceState(null, '', location.pathname);
  try {
    storeKey(/** @type {{key: string}} */ (await post('v1/sign-in', { ticket })).key, false);
  } catch (error) {
    if (!currentKey()) {
      throw error instanceof ApiError && [401, 404].includes(error.status)
        ? new Error('That link has already been used. Follow the newest one that serve has printed, or enter a key.')
        : error;
    }
  }
}

/** @returns {Promise<Catalog>} */
async function signIn() {
  let reason = whySignedOut;
  try {
    await redeemTicket();
    if (currentKey()) {
      return await get('v1/catalog');
    }
  } catch (error) {
    reason = messageOf(error);
  }

  return new Promise(done => signInPage(root, reason, done));
}

// A link that is pasted into an open tab changes only the fragment.
addEventListener('hashchange', () => location.hash.startsWith('#ticket=') && location.reload());

applyScheme();
keepTimesFresh();
startRouter(root, await signIn());
