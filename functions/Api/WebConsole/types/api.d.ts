// The answers of Api, as far as the console reads them.

interface Page<Item> {
  items: Item[];
  next: string | null;
}

interface Catalog {
  workspace: string;
  admin: boolean;
  modules: string[];
  chart_types: { name: string; options: string[] }[];
  indicators: string[];
  themes: string[];
  formats: string[];
  read_overrides: { name: string; description: string }[];
  channel_types: ChannelType[];
  severities: string[];
  aggregates: string[];
  operators: string[];
  notification_kinds: { name: string; example: object }[];
}

interface Column {
  name: string;
  type: 'number' | 'time' | 'text';
  format?: string;
  role?: string;
  unit?: string;
  missing: number;
}

/** How a file was read. A dataset has the first four fields. */
interface Reading {
  rows: number;
  columns: Column[];
  sample?: Record<string, string | number | null>[];
  chart_reason?: string;
  kind?: 'table' | 'text' | 'other';
  format?: string;
  compression?: string;
  encoding?: string;
  separator?: string;
  header_line?: number;
  sheet?: string;
  json_path?: string;
  warnings?: string[];
  bad_rows?: { line: number; column?: string; value: string; reason: string }[];
  bad_row_count?: number;
}

interface Dataset extends Reading {
  name: string;
  file?: string;
  updated_at: string;
}

interface Receipt extends Partial<Reading> {
  status: string;
  dataset?: string;
  reason?: string;
  error_message?: string;
}

interface Attempt {
  time: string;
  status: number | null;
  duration_ms: number;
  error: string | null;
}

interface Run {
  finished_at?: string;
  error_code?: string;
  error_message?: string;
  attempts: Attempt[];
}

interface Job extends Run {
  job_id: string | number;
  status: string;
  revision: string;
  submitted_at: string;
  callback_status: string;
  earlier_runs: Run[];
  metadata: object;
  chart_url?: string;
  alt_text?: string;
  warnings?: string[];
  error_field?: string;
  webhook_id?: string;
  notification_id?: string;
}

interface Delivery {
  channel: string;
  status: string;
  attempts: number;
  answer: string | null;
  updated_at?: string;
}

interface Letter {
  id: string;
  state: string;
  function: string | null;
  reason: string;
  detail: string;
  workspace: string;
  job_id?: string;
  tries: number;
  created_at: string;
  next_try_at?: string;
  event?: object;
  payload?: string;
}

interface ChannelType {
  name: string;
  fields: { name: string; rule: string; optional: boolean; secret: boolean }[];
}

interface Channel {
  name: string;
  type: string;
  status: string;
  shared: boolean;
  workspace: string;
  reason?: string;
  answer?: string;
  created_at?: string;
  templates?: Record<string, { subject?: string; body?: string }>;
  [field: string]: unknown;
}
