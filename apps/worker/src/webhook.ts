// The address and the secret are read where they are used, and so are in no history and no store.
import { createHmac } from 'node:crypto';
import { codeOf, InputError } from '@nearblue/core/errors';
import type { Notice } from '@nearblue/jobs';

const TIMEOUT_MS = 10_000;

export function webhookUrl(): URL | undefined {
  const text = process.env.NEARBLUE_WEBHOOK_URL?.trim();
  if (!text) return undefined;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new InputError(
    'NEARBLUE_WEBHOOK_URL is not an http:// or https:// address with no login in it. Correct it, or unset it.',
  );
}

function inWords(notice: Notice): string {
  const what = [notice.sensor, notice.period].filter(Boolean).join(' ') || 'a run';
  const words =
    notice.event === 'failed'
      ? `${what} failed: ${notice.error}`
      : `${what}: ${notice.rollback ? 'rolled back' : 'published'} ${notice.products.map(({ product }) => product).join(', ')}`;
  // Chat services take angle brackets for links and mentions, and an error may quote a file's name.
  return `nearblue: ${words}`
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

/** Posts once, and throws unless it is accepted. A second try has the same `id`. */
export async function postNotice(notice: Notice, id: string): Promise<void> {
  const url = webhookUrl();
  if (!url) return;
  const body = JSON.stringify({
    formatVersion: 1,
    id,
    at: new Date().toISOString(),
    text: inWords(notice),
    ...notice,
  });
  const secret = process.env.NEARBLUE_WEBHOOK_SECRET;
  const signature = secret && createHmac('sha256', secret).update(body).digest('hex');
  const response = await fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(signature && { 'x-nearblue-signature': `sha256=${signature}` }),
    },
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: unknown) => {
    throw new Error(
      `${url.host} did not answer (${codeOf((error as Error).cause) ?? 'timed out'})`,
    );
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`${url.host} answered with status ${response.status}`);
}
