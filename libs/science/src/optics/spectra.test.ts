import { readFileSync } from 'node:fs';
import { describeWith, reference, SEEDED } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { interpolate, qualityOf, resampleRrs, sampleAt, solarIrradiance } from './index';
import { TYPE_BANDS_NM, TYPE_LOWER, TYPE_MEANS, TYPE_UPPER } from './water-types';

const spectra = (bandsNm, ...rows) => ({
  bandsNm,
  length: rows.length,
  values: bandsNm.map((_, band) => rows.map((row) => row[band])),
});
const VECTOR = [
  0.00488055, 0.00539465, 0.00698932, 0.00766038, 0.00867717, 0.00890776, 0.00884179, 0.00250924,
  0.00244832,
];
const SEAWIFS = [412, 443, 490, 510, 555, 670];
const CLEAR = [0.0081, 0.0066, 0.0052, 0.0034, 0.0017, 0.0002];

describe('the quality score', () => {
  test('gives the published test vector its type, cosine and score', () => {
    const { waterType, cosine, score } = qualityOf(spectra(TYPE_BANDS_NM, VECTOR));
    expect([waterType[0], cosine[0], score[0]]).toEqual([12, expect.closeTo(0.99716351, 7), 1]);
  });

  test("gives each type's own spectrum full marks, however bright", () => {
    fc.assert(
      fc.property(fc.nat(22), fc.double({ min: 1e-4, max: 1, noNaN: true }), (type, scale) => {
        const { waterType, score } = qualityOf(
          spectra(
            TYPE_BANDS_NM,
            TYPE_MEANS[type].map((value) => scale * value),
          ),
        );
        expect([waterType[0], score[0]]).toEqual([type + 1, 1]);
      }),
      SEEDED,
    );
  });

  test('counts a band once, fails a jagged spectrum, and needs four bands', () => {
    const viirs = [410, 443, 486, 551, 671];
    const { score } = qualityOf(
      spectra(
        viirs,
        [...[0, 1, 2, 6].map((band) => TYPE_MEANS[2][band]), -0.001],
        [0.001, 0.009, 0.001, 0.009, 0.001],
        [0.008, NaN, NaN, 0.0017, 0.0002],
      ),
    );
    expect([score[0], score[1] < 0.5, score[2]]).toEqual([0.8, true, NaN]);
  });
});

describe('resampling', () => {
  test('leaves a band that is there as it is, and is exact for a straight line', () => {
    expect(resampleRrs(spectra(SEAWIFS, CLEAR), SEAWIFS).Rrs.map(([value]) => value)).toEqual(
      CLEAR,
    );
    const axis = Array.from({ length: 100 }, (_, i) => 380 + 3.3 * i);
    const { Rrs, shiftNm } = resampleRrs(
      spectra(
        axis,
        axis.map((nm) => 0.02 - nm / 4e4),
      ),
      [410, 551],
    );
    expect([Rrs[0][0], Rrs[1][0], shiftNm[1][0]]).toEqual([
      expect.closeTo(0.00975, 12),
      expect.closeTo(0.006225, 12),
      0,
    ]);
  });

  test('bridges a band between two others, unless the model needs that band', () => {
    const { Rrs, shiftNm } = resampleRrs(
      spectra(SEAWIFS, CLEAR, CLEAR.with(2, NaN)),
      [531, 490, 600],
    );
    expect([
      Rrs[0][0] < CLEAR[3] && Rrs[0][0] > CLEAR[4],
      shiftNm[0][0],
      Rrs[1][1],
      Rrs[2][0],
    ]).toEqual([true, 21, NaN, NaN]);
    expect([
      ...sampleAt(spectra([380, 412], [1, 2]), 400, 2),
      ...sampleAt(spectra([489], [3]), 490, 2),
    ]).toEqual([NaN, 3]);
  });

  test('gives a finite number or nothing, whatever the spectrum', () => {
    const value = fc.oneof(fc.double({ min: -0.01, max: 0.3 }), fc.constantFrom(0, NaN));
    fc.assert(
      fc.property(fc.array(value, { minLength: 6, maxLength: 6 }), (row) => {
        const { Rrs } = resampleRrs(
          spectra([411, 443, 489, 510, 565, 665], row),
          [410, 486, 531, 551, 671],
        );
        expect(Rrs.filter(([found]) => Math.abs(found) === Infinity)).toEqual([]);
      }),
      SEEDED,
    );
  });
});

describeWith('data')('against the reference data', () => {
  test.each(['insitu/spectra/sopace_rrs.csv', 'simulated/loisel2023/loisel2023_Rrs.csv'])(
    'band shifting at least halves the error of the nearest band on %s',
    (file) => {
      const [names, ...rows] = parse(readFileSync(reference(file)));
      const first = names.findIndex((name) => name.startsWith('Rrs'));
      const axis = names.slice(first).map((name) => Number(name.slice(3)));
      const at = (bandsNm) =>
        rows.map((row) => bandsNm.map((nm) => interpolate(axis, row.slice(first).map(Number), nm)));
      const [from, to, nearest] = [
        [411, 443, 489, 510, 565, 665],
        [531, 547, 555],
        [510, 565, 565],
      ];
      const { Rrs } = resampleRrs(spectra(from, ...at(from)), to);
      const [truth, unshifted] = [at(to), at(nearest)];
      const medianError = (band, valueOf) =>
        truth
          .map((row, i) => Math.abs(valueOf(i) / row[band] - 1))
          .filter(Number.isFinite)
          .sort((a, b) => a - b)[rows.length >> 1];
      const errors = to.map((_, band) => [
        medianError(band, (i) => Rrs[band][i]),
        medianError(band, (i) => unshifted[i][band]),
      ]);

      expect(errors.filter(([shifted, plain]) => !(shifted < plain / 2))).toEqual([]);
    },
  );

  test("the water types and the solar spectrum are the published tables'", () => {
    const published = parse(readFileSync(reference('reference/qa/wei2016_qa_9band.csv')), {
      from: 2,
    }).map((row) => row.slice(2).map((text) => expect.closeTo(Number(text), 6)));
    expect([...TYPE_MEANS, ...TYPE_UPPER, ...TYPE_LOWER]).toEqual(published);
    const sun = new Map(
      readFileSync(reference('insitu/seabass/Thuillier_F0.sb'), 'utf8')
        .split('\n')
        .map((line) => line.split(' ').map(Number)),
    );
    for (let nm = 340; nm <= 800; nm++) {
      const mean =
        Array.from({ length: 11 }, (_, i) => sun.get(nm - 5 + i)).reduce((a, b) => a + b) / 11;
      expect(Math.abs(solarIrradiance(nm) - mean)).toBeLessThan(0.051);
    }
  });
});
