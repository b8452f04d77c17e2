/**
 * What the best scheduler costs, and what any other does: the exact solver, lower bounds for
 * systems that are too large for it, exhaustive verification, and the export to model checkers.
 */
package org.safesched.agents.exact;
