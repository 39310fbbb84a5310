/** Each is the checkout form, filled in. */
export const SAMPLE_BASKETS = [
  { email: 'john@example.com', tier: 'bronze', country: 'US', espresso: '1', filter: '1', mug: '0', grinder: '0' },
  { email: 'john@example.net', tier: 'bronze', country: 'US', espresso: '1', filter: '1', mug: '0', grinder: '0' },
  { email: 'mei@example.org', tier: 'gold', country: 'JP', espresso: '0', filter: '3', mug: '2', grinder: '1' },
];

export const SAMPLE_CONTACTS = [
  { email: 'john@example.com', fields: { status: 'active', country: 'US', orders: 12 } },
  { email: 'john@example.net', fields: { status: 'active', country: 'US', orders: 1 } },
  { email: 'mei@example.org', fields: { status: 'active', country: 'JP', orders: 7 } },
  { email: 'lena@example.org', fields: { status: 'active', country: 'DE', orders: 2 } },
  { email: 'omar@example.net', fields: { status: 'lapsed', country: 'CA', orders: 9 } },
  { email: 'ines@example.com', fields: { status: 'lapsed', country: 'DE', orders: 0 } },
  { email: 'theo@example.org', fields: { status: 'unsubscribed', country: 'CA', orders: 5 } },
];

export const SAMPLE_ORDERS = [
  { customerEmail: 'john@example.com', discount: '5.00', shipping: '4.90', total: '32.40' },
  { customerEmail: 'john@example.net', discount: '0.00', shipping: '4.90', total: '37.40' },
  { customerEmail: 'mei@example.org', discount: '26.30', shipping: '24.00', total: '140.70' },
];
