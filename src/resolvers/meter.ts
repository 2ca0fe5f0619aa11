import { UserError } from '../domain/errors.js';
import type { Limits } from './limits.js';

/** What one request has used so far. Its cost is kept in shared memory, so that workers add to the same sum. */
export class Meter {
  /** The first limit that was passed. From then on nothing more is allowed. */
  refusal: UserError | null = null;
  readonly #cost: BigInt64Array;
  readonly #deadline: number;
  #fields = 0;
  #bytes = 0;

  constructor(
    private readonly limits: Limits,
    readonly memory = new SharedArrayBuffer(8),
  ) {
    this.#cost = new BigInt64Array(memory);
    this.#deadline = performance.now() + 1000 * limits.computeSeconds;
  }

  get millisecondsLeft(): number {
    return Math.max(0, this.#deadline - performance.now());
  }

  /** Call it before the work, with the atoms, grid points or atoms of frames that the work will touch. */
  spend(cost: number): void {
    const amount = BigInt(Math.ceil(Math.min(cost, 2 ** 52)));
    if (Atomics.add(this.#cost, 0, amount) + amount > this.limits.queryCost) {
      this.#refuse(
        `The query touches more than the ${this.limits.queryCost} atoms, grid points and atoms of frames allowed (queryCost).`,
      );
    }
    this.check();
  }

  /** Call it before that part of the response is made. */
  grow(fields: number, bytes: number): void {
    const { responseFields, responseBytes } = this.limits;
    if ((this.#fields += fields) > responseFields)
      this.#refuse(`The response would have more than the ${responseFields} fields allowed (responseFields).`);
    if ((this.#bytes += bytes) > responseBytes)
      this.#refuse(`The response would be larger than the ${responseBytes} bytes allowed (responseBytes).`);
  }

  check(): void {
    if (this.refusal) throw this.refusal;
    if (this.millisecondsLeft === 0) this.refuseAsLate();
  }

  refuseAsLate(): never {
    this.#refuse(`That took more than the ${this.limits.computeSeconds} s allowed (computeSeconds).`);
  }

  #refuse(fact: string): never {
    throw (this.refusal ??= new UserError('LIMIT_EXCEEDED', `${fact} Ask for less at once.`));
  }
}
