// Shows what a web_push channel sends. It controls no page and caches nothing.

/** @typedef {{title: string, body: string, tag: string, image?: string, url?: string}} PushedMessage */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = new URL('..', worker.location.href);

/** @param {PushedMessage} message */
function show({ title, body, tag, image, url }) {
  const options = {
    body,
    tag,
    renotify: true,
    // The chart's URL may point to a CDN, but the Content Security Policy allows images only from Api.
    image: image && new URL(image.split('/').slice(-3).join('/'), home).href,
    data: url ?? home.href,
  };
  return worker.registration.showNotification(title, options);
}

worker.addEventListener('push', event => event.waitUntil(show(event.data?.json())));

worker.addEventListener('notificationclick', event => {
  event.notification.close();
  event.waitUntil(worker.clients.openWindow(event.notification.data));
});
