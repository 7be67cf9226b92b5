// The key is stored until the tab closes, unless the user chooses to stay signed in. It is never in a cookie or a URL.

const NAME = 'plotwire.key';
const REASON = 'plotwire.signed-out';

const signOuts = new BroadcastChannel('plotwire.sign-outs');

/** Why this tab was signed out just before it loaded. Undefined if the user signed out here. */
export const whySignedOut = sessionStorage.getItem(REASON) ?? undefined;
sessionStorage.removeItem(REASON);

// The key is read only once, because another tab may store another workspace's key while this tab shows its own data.
// For the same reason, a tab that has just been signed out does not fall back to the stored key.
let key = whySignedOut ? null : sessionStorage.getItem(NAME) ?? localStorage.getItem(NAME);

export const currentKey = () => key;

/**
 * @param {string} newKey
 * @param {boolean} onThisDevice
 */
export function storeKey(newKey, onThisDevice) {
  key = newKey;
  sessionStorage.removeItem(NAME);
  (onThisDevice ? localStorage : sessionStorage).setItem(NAME, newKey);
}

/** Forgets this tab's key, and no other. */
export function forgetKey() {
  for (const storage of [sessionStorage, localStorage]) {
    if (storage.getItem(NAME) === key) {
      storage.removeItem(NAME);
    }
  }

  key = null;
}

/**
 * Reloads the page, so that no data of the workspace stays in memory.
 * @param {string} reason The sign-in page shows it.
 */
export function endSession(reason) {
  sessionStorage.setItem(REASON, reason);
  location.reload();
}

/** Also removes the key stored on the device, even another workspace's, so that the next user cannot use it. */
export function signOut() {
  forgetKey();
  localStorage.removeItem(NAME);
  signOuts.postMessage(null);
  location.reload();
}

signOuts.addEventListener('message', () => {
  const wasRemembered = key !== null && key !== sessionStorage.getItem(NAME);
  if (wasRemembered) {
    forgetKey();
    endSession('You signed out in another tab.');
  }
});
