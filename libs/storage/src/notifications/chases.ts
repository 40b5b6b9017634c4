import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { TurnRef } from '#domain';
import { turnId } from '../approvals/turn-queries.js';
import { Database, FORMAT, type Due, type Stored } from '../database.js';
import { duplicatesIn } from '../errors.js';

/** A turn that has reminders or escalations to come. Its id is the turn's. */
export interface ChaseDoc extends Stored {
  turn: TurnRef;
  /** Every step up to this time has been noticed. */
  doneThrough: Date;
  dueAt: Date;
}

@Injectable()
export class Chases {
  private readonly chases: mongo.Collection<ChaseDoc>;

  constructor(database: Database) {
    this.chases = database.collection('chases');
  }

  async start(chases: readonly Omit<ChaseDoc, keyof Stored>[]): Promise<void> {
    const docs = chases.map((chase) => ({ _id: turnId(chase.turn), format: FORMAT, ...chase }));
    if (docs.length > 0) await duplicatesIn(this.chases.insertMany(docs, { ordered: false }));
  }

  async end(ids: readonly string[]): Promise<void> {
    if (ids.length > 0) await this.chases.deleteMany({ _id: { $in: ids } });
  }

  get(id: string): Promise<ChaseDoc | null> {
    return this.chases.findOne({ _id: id });
  }

  async due(by: Date): Promise<Due[]> {
    const found = await this.chases
      .find({ dueAt: { $lte: by } })
      .sort({ dueAt: 1 })
      .limit(1000)
      .toArray();
    return found.map(({ _id, dueAt }) => ({ id: _id, dueAt }));
  }

  async advance({ _id }: ChaseDoc, doneThrough: Date, dueAt: Date): Promise<void> {
    await this.chases.updateOne({ _id }, { $max: { doneThrough, dueAt } });
  }
}
