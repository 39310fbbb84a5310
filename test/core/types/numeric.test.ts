import fc from 'fast-check';
import { plainDigits, shortDecimal } from '../../../src/core/types/numeric';
import { runs } from '../../support/arbitraries';

test('short numeric text is read exactly as Number reads it, and no other text is', () => {
  const text = fc.oneof(fc.stringMatching(/^-?\d{1,9}(\.\d{1,9})?$/), fc.stringMatching(/^[-.09e /:]{0,5}$/));
  fc.assert(
    fc.property(text, (one) => {
      const isPlain = /^-?\d+(\.\d+)?$/.test(one) && one.length <= 15;
      expect(shortDecimal(one)).toBe(isPlain ? Number(one) : undefined);
    }),
    runs(5000),
  );
});

test.each([
  [-0, '0'],
  [1e-6, '0.000001'],
  [-9.9e-7, '-0.00000099'],
  [9.9e20, '990000000000000000000'],
  [1e21, '1000000000000000000000'],
])('%d prints with no exponent', (number, digits) => expect(plainDigits(number)).toBe(digits));
