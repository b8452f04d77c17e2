/** Reads the task models of other tools, and the task lists that flight controllers print. */
package org.safesched.importers.internal.models;
