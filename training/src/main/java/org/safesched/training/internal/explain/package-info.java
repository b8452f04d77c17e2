/** Finds where the difference in cost between two agents comes from. */
package org.safesched.training.internal.explain;
