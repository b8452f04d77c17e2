/** The verdict that a user is given, with the caveats of an import taken into account. */
package org.safesched.importers.internal.verdict;
