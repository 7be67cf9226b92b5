/** @type {Section[]} The first is the home page. */
export const SECTIONS = [
  { path: 'studio', title: 'Studio', icon: 'chart', list: () => import('../studio/page.js') },
  {
    path: 'jobs',
    title: 'Jobs',
    icon: 'grid',
    list: () => import('../jobs/list.js'),
    one: () => import('../jobs/detail.js'),
  },
  {
    path: 'dead-letters',
    title: 'Dead letters',
    icon: 'inbox',
    list: () => import('../dead-letters/list.js'),
    one: () => import('../dead-letters/detail.js'),
  },
  {
    path: 'datasets',
    title: 'Datasets',
    icon: 'table',
    list: () => import('../datasets/list.js'),
    one: () => import('../datasets/detail.js'),
  },
  {
    path: 'channels',
    title: 'Channels',
    icon: 'send',
    module: 'notify',
    list: () => import('../channels/list.js'),
    one: () => import('../channels/detail.js'),
  },
  {
    path: 'monitors',
    title: 'Monitors',
    icon: 'pulse',
    module: 'monitor',
    list: () => import('../monitors/list.js'),
    one: () => import('../monitors/detail.js'),
  },
  {
    path: 'alarms',
    title: 'Alarms',
    icon: 'bell',
    module: 'monitor',
    list: () => import('../alarms/list.js'),
    one: () => import('../alarms/detail.js'),
  },
];
