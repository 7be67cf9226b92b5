// Registers this browser as a web_push channel.

import { post } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { muted } from '../ui/content.js';
import { ask } from '../ui/dialog.js';
import { field, input } from '../ui/fields.js';
import { toast } from '../ui/toast.js';

const WORKER = 'console/push-worker.js';

// This is the page's only Trusted Types policy. It allows only this URL.
const workerPolicy = window.trustedTypes?.createPolicy('push-worker', { createScriptURL: () => WORKER });

export function askToAllowPush() {
  if (!('serviceWorker' in navigator && 'PushManager' in window)) {
    throw new Error(isSecureContext ? 'This browser does not support push here.' : 'Push needs HTTPS, or localhost.');
  }

  const fields = [
    muted('Messages to this channel appear on this device, even while the console is closed.'),
    field('Name', input('name', { required: true, value: 'my-browser' })),
    field(
      'Your e-mail address',
      input('contact', { type: 'email', required: true, autocomplete: 'email' }),
      "The browser's push service requires a contact address for the sender.",
    ),
  ];
  ask('Notify this browser', fields, 'Allow', async ({ name, contact }, _all, closed) => {
    if (await Notification.requestPermission() !== 'granted') {
      throw new Error("Notifications are blocked. Allow them in the browser's settings for this site, and try again.");
    }

    const goOn = goUnlessLeft();
    const registration = await register();
    try {
      const subscription = await subscribe(registration);
      if (closed.aborted) {
        await registration.unregister();
        return;
      }

      await post('v1/channels', { name, type: 'web_push', contact: `mailto:${contact}`, ...subscription });
    } catch (error) {
      await registration.unregister();
      throw error;
    }

    toast('This browser is a channel now.');
    goOn(addressOf('channels', name));
  });
}

/** A registration holds only one subscription. Each channel gets its own, so the other channels keep working. */
async function register() {
  const registration = await navigator.serviceWorker.register(workerPolicy?.createScriptURL('') ?? WORKER, {
    scope: `console/push/${crypto.randomUUID()}/`,
  });
  const worker = registration.installing ?? registration.waiting;
  while (worker && !registration.active && worker.state !== 'redundant') {
    await new Promise(resume => worker.addEventListener('statechange', resume, { once: true }));
  }

  return registration;
}

/**
 * Subscribes with a new VAPID key pair. Only the channel stores the private key.
 * @param {ServiceWorkerRegistration} registration
 */
async function subscribe(registration) {
  const pair = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, true, ['sign']);
  const subscription = await registration.pushManager.subscribe({
    userVisibleOnly: true,
    applicationServerKey: await crypto.subtle.exportKey('raw', pair.publicKey),
  });
  const { endpoint, keys } = subscription.toJSON();
  const { d } = await crypto.subtle.exportKey('jwk', pair.privateKey);
  return { url: endpoint, p256dh: keys?.p256dh, auth: keys?.auth, vapid_private_key: d };
}
