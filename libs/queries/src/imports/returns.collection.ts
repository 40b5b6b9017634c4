import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { Returned } from '#domain';



export interface ReturnDoc extends StoredDocument {
  importId: string;
  cycleId: string;
  returned: Returned;
}
