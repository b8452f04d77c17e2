/** Cuts traces into jobs and fits tasks to them, in memory that does not grow with their length. */
package org.safesched.importers.internal.traces;
