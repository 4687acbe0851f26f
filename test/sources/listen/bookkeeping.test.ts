import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MessageQueue } from '../../../src/sources/listen/message-queue.ts';
import { Peers } from '../../../src/sources/listen/peers.ts';

test('the queue gives back every message unchanged and in order, while its slabs are used again', () => {
  const size = fc.constantFrom(0, 1, 500, 30_000, 65_536, 65_537, 262_144);
  const step = fc.oneof(fc.tuple(fc.nat(1), size), fc.tuple(fc.nat(1), size), fc.constantFrom('shift', 'end'));
  fc.assert(
    fc.property(fc.array(step, { minLength: 100, maxLength: 200 }), (steps) => {
      const queue = new MessageQueue<number>();
      const waiting: [number, Buffer][] = [];
      const shift = () => {
        const run = queue.shift();
        for (const message of run?.messages ?? []) {
          const [sender, sent] = waiting.shift()!;
          expect(run!.sender === sender && message.equals(sent)).toBe(true);
        }
        return run;
      };
      for (const [index, action] of steps.entries()) {
        if (action === 'shift') shift();
        else if (action === 'end') queue.pushEnd(0);
        else {
          const message = Buffer.alloc(action[1], index);
          if (message.length > 0) waiting.push([action[0], message]);
          queue.push(action[0], 'pickle', message);
        }
      }
      while (shift());
      expect([waiting.length, queue.bytes]).toEqual([0, 0]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('UDP peers are forgotten after a silence, and the quietest when there are too many', () => {
  const forgotten: string[] = [];
  const peers = new Peers(
    (name) => ({ name }),
    ({ name }) => forgotten.push(name),
  );
  const steady = peers.heardFrom('steady', 0);
  for (let index = 0; index < 2000; index++) {
    peers.heardFrom(`passing ${index}`, 0);
    expect(peers.heardFrom('steady', 1000)).toBe(steady);
  }
  expect([peers.count(1000), forgotten[0]]).toEqual([1024, 'passing 0']);
  expect([peers.count(60_500), peers.count(61_000), forgotten.length]).toEqual([1, 0, 2001]);
});
