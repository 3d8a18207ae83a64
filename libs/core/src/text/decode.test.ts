import { Readable } from 'node:stream';
import { decodeChunks, decodeUnicode } from './decode';

async function decode(bytes, chunkBytes = 2 ** 16) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, i) =>
    bytes.subarray(i * chunkBytes, (i + 1) * chunkBytes),
  );
  let [text, legacy] = ['', false];
  const start = bytes.subarray(0, 1024);
  for await (const part of decodeChunks(Readable.from(chunks), start, () => (legacy = true)))
    text += part;
  return { text, legacy };
}

const TEXT = 'station,lat,Rrs_443 (sr⁻¹)\nBaía 字😀,27°30′N,0.004\nÎle,1,0.002 é';
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ...['', '\ufeff'].flatMap((mark) => [
    [`UTF-16LE, ${mark.length} marks`, Buffer.from(mark + TEXT, 'utf16le')],
    [`UTF-16BE, ${mark.length} marks`, Buffer.from(mark + TEXT, 'utf16le').swap16()],
  ]),
])('%s is the same wherever its chunks end', async (_, bytes) => {
  for (const chunkBytes of [9, 10, 11, 1000])
    expect(await decode(bytes, chunkBytes)).toEqual({ text: TEXT, legacy: false });
});

const FILLER = '1,2\n'.repeat(100_000);

test.each([
  ['beyond Latin-1', latin1('\x80 \x93a\x94 \x96'), '€ “a” –'],
  ['where it begins as a UTF-8 character would', latin1('caf\xe9\xa0,\xe9'), 'café\xa0,é'],
  ['far into a file', latin1(`${FILLER}é`), `${FILLER}é`],
  ['joined to UTF-8', Buffer.concat([Buffer.from(TEXT), latin1('\n27°S')]), `${TEXT}\n27°S`],
  ['after a UTF-8 mark', Buffer.concat([Buffer.from('\ufeffa\n'), latin1('é')]), 'a\né'],
  ['after letters that begin a bitmap', latin1('BM,é'), 'BM,é'],
])('Windows-1252 is read and reported %s', async (_, bytes, text) =>
  expect(await decode(bytes)).toEqual({ text, legacy: true }),
);

test('where nothing may be guessed, a legacy byte is marked', () => {
  expect(decodeUnicode(Buffer.concat([Buffer.from('é'), latin1(' é')]))).toBe('é \ufffd');
  expect(decodeUnicode(Buffer.from('\ufeffé', 'utf16le').swap16())).toBe('é');
});
