/** What every reader shares: tasks in real time, the user's options, and the notes made so far. */
package org.safesched.importers.internal.draft;
