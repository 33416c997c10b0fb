import { OTHER } from "../kernel/records.js";

/** A customer's record has these fields besides the common ones. */
export const CUSTOMER_WIDTH = 8;
/** A float: the server's time that this visit takes. SIZE is the service that is left. */
export const WORK = 6;
export const VISIT = OTHER;
/** Where a blocked customer is bound. */
export const NEXT_VISIT = 14;
/** Its chain's rank among the priorities at its station, from 0. */
export const LEVEL = 15;

/** The values of STEP. */
export const STOP = 1;
export const TIMER = 2;
export const ENTER = 3;
export const ARRIVE = 4;

/** The present, kept in an object so that passing it on boxes no number. */
export interface Clock {
  now: number;
}
