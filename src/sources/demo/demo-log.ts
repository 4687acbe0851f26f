import { localOffset } from '../../record/local-zone.ts';

type Entry = readonly [level: string, logger: string, message: string];

const TRACEBACK = `Traceback (most recent call last):
  File "/srv/shop/api/orders.py", line 88, in checkout
    receipt = gateway.charge(order.card, order.total)
  File "/srv/shop/billing/gateway.py", line 41, in charge
    response = session.post(CHARGE_URL, json=payload, timeout=5)
  File "/srv/venv/lib/python3.12/site-packages/requests/sessions.py", line 637, in post
    return self.request("POST", url, data=data, json=json, **kwargs)
TimeoutError: the gateway did not answer within 5 s`;

/** Each is one thing that the shop does, with how often it happens. `#` stands for an id and `~` for a small number. */
const SCENES: ReadonlyArray<readonly [weight: number, entries: readonly Entry[]]> = [
  [
    8,
    [
      ['DEBUG', 'shop.db.pool', 'checked out connection ~'],
      ['DEBUG', 'shop.db.query', 'SELECT * FROM products WHERE id = # ms=~'],
      ['INFO', 'shop.api.products', 'GET /products/# status=200 ms=~'],
    ],
  ],
  [
    5,
    [
      ['DEBUG', 'shop.auth', 'session renewed user=~'],
      ['DEBUG', 'urllib3.connectionpool', 'Starting new HTTPS connection (1): pay.example.com:443'],
      ['DEBUG', 'urllib3.connectionpool', 'https://pay.example.com:443 "POST /charges HTTP/1.1" 201 ~'],
      ['INFO', 'shop.billing', 'charged order=# amount=~.90'],
      ['INFO', 'shop.api.orders', 'POST /orders/# status=201 ms=~'],
    ],
  ],
  [
    4,
    [
      ['DEBUG', 'shop.cache', 'miss for key search:#'],
      ['INFO', 'shop.api.search', 'GET /search?q=抹茶 status=200 hits=~'],
    ],
  ],
  [2, [['INFO', 'shop.worker.mail', 'sent the receipt to Zürich order=#']]],
  [2, [['WARNING', 'shop.db.query', 'slow query on order_lines ms=1~0']]],
  [1, [['WARNING', 'shop.api.products', 'GET /products/# status=404 ms=~']]],
  [
    1,
    [
      ['WARNING', 'urllib3.connectionpool', 'Retrying after a read timed out: /charges'],
      ['ERROR', 'shop.billing.gateway', `could not charge order=#\n${TRACEBACK}`],
      ['INFO', 'shop.api.orders', 'POST /orders/# status=502 ms=50~'],
    ],
  ],
];

const WEIGHTED = SCENES.flatMap(([weight, entries]) => Array.from({ length: weight }, () => entries));

function asctime(time: number): string {
  const local = new Date(time + localOffset(time / 1000) * 1000);
  return local.toISOString().replace('T', ' ').replace('.', ',').slice(0, -1);
}

/** The lines that one request leaves in the demo's log, as Python's `logging` would write them. */
export function demoRequest(time: number, random: () => number): string {
  const between = (low: number, high: number): number => low + Math.floor(random() * (high - low));
  const id = String(between(1000, 10_000));
  const lines = WEIGHTED[between(0, WEIGHTED.length)]!.map(([level, logger, template], index) => {
    const message = template.replaceAll('#', id).replaceAll('~', () => String(between(10, 100)));
    return `${asctime(time + index * 7)} ${level} ${logger}: ${message}\n`;
  });
  return lines.join('');
}
