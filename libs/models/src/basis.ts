import * as z from 'zod';

const numbers = z.array(z.number());
const RANGE = z.tuple([z.number(), z.number()]);

const BASIS = z.object({
  components: z.object({
    mean: numbers,
    vectors: z.array(numbers),
    variances: numbers,
    totalVariance: z.number(),
  }),
  featureRange: z.array(RANGE),
  targetRange: z.array(RANGE),
});

/** For a model of radiances: its principal components, and what 0 and 1 stand for in each input and output. */
export type Basis = z.infer<typeof BASIS>;
export type Range = z.infer<typeof RANGE>;

export const parseBasis = (bytes: Uint8Array): Basis =>
  BASIS.parse(JSON.parse(Buffer.from(bytes).toString()));
