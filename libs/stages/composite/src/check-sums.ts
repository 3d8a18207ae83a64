// Whether a folder of stored sums is as it was written.
import {
  checksumOf,
  damageAmong,
  damaged,
  damageIn,
  getChecked,
  getRecord,
  type Checked,
  type Reads,
  type Store,
} from '@nearblue/store';
import { decodeSamples } from './samples-file';
import { indexKey, pieceKey, SCENES, putIndex, type Piece } from './stored-sums';
import { decodeSums } from './sums-file';

/** Those of an earlier release have no checksums, and can only be decoded. */
async function checkOlder(store: Store, folder: string, pieces: Piece[], reads: Reads) {
  const adopted: Piece[] = [];
  const check = async (piece: Piece) => {
    const key = pieceKey(folder, piece);
    const bytes = await getChecked(store, key, undefined);
    const contents =
      decodeSamples(bytes, Infinity) ?? (await decodeSums(bytes).catch(() => undefined));
    if (!contents) throw damaged(store, key, 'it cannot be decoded');
    adopted.push([piece[0], piece[1], checksumOf(bytes)]);
  };
  const damage: Checked['damage'] = [];
  for (const piece of pieces.filter((one) => reads(pieceKey(folder, one))))
    damage.push(...[(await damageIn(() => check(piece))) ?? []].flat());
  const adopt = () => putIndex(store, { folder, pieces: adopted });
  return { damage, adopt: adopted.length === pieces.length ? adopt : undefined };
}

/** One without an index is unfinished. */
export async function checkSums(store: Store, folder: string, reads: Reads): Promise<Checked> {
  const { pieces = [] } = (await getRecord<{ pieces: Piece[] }>(store, indexKey(folder))) ?? {};
  if (pieces.some(([, , checksum]) => !checksum)) return checkOlder(store, folder, pieces, reads);
  const members = await store.survey(folder);
  // A batch that ends removes its scenes, even one that another run is writing.
  const isDue = (key: string) =>
    !folder.startsWith(`${SCENES}/`) || members.some((member) => member.key === key);
  const checksums = Object.fromEntries(
    pieces
      .map((piece) => [pieceKey(folder, piece), piece[2] ?? ''] as const)
      .filter(([key]) => isDue(key)),
  );
  return { damage: await damageAmong(store, '', checksums, members, ({ key }) => reads(key)) };
}
