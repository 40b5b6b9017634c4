import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import {
  Database,
  defineCollection,
  duplicatesIn,
  FORMAT,
  type DueJob,
  type StoredDocument,
} from '#database';
import type { TurnRef } from '#domain';
import { turnId } from '#queries';

/** A turn that has reminders or escalations to come. Its id is the turn's. */
export interface ReminderDoc extends StoredDocument {
  turn: TurnRef;
  /** Every reminder and escalation up to this time has its notices. */
  doneThrough: Date;
  dueAt: Date;
}

const REMINDERS = defineCollection<ReminderDoc>('chases');

@Injectable()
export class ReminderRepository {
  private readonly reminders: mongo.Collection<ReminderDoc>;

  constructor(database: Database) {
    this.reminders = database.collection(REMINDERS);
  }

  async add(reminders: readonly Omit<ReminderDoc, keyof StoredDocument>[]): Promise<void> {
    const docs = reminders.map((reminder) => ({ _id: turnId(reminder.turn), format: FORMAT, ...reminder }));
    if (docs.length > 0) await duplicatesIn(this.reminders.insertMany(docs, { ordered: false }));
  }

  async remove(ids: readonly string[]): Promise<void> {
    if (ids.length > 0) await this.reminders.deleteMany({ _id: { $in: ids } });
  }

  get(id: string): Promise<ReminderDoc | null> {
    return this.reminders.findOne({ _id: id });
  }

  async findDue(by: Date): Promise<DueJob[]> {
    const found = await this.reminders
      .find({ dueAt: { $lte: by } })
      .sort({ dueAt: 1 })
      .limit(1000)
      .toArray();
    return found.map(({ _id, dueAt }) => ({ id: _id, dueAt }));
  }

  async advance({ _id }: ReminderDoc, doneThrough: Date, dueAt: Date): Promise<void> {
    await this.reminders.updateOne({ _id }, { $max: { doneThrough, dueAt } });
  }
}
