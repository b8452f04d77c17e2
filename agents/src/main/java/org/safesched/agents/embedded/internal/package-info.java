/** The embedded agent's tables and their training. Not public API. */
package org.safesched.agents.embedded.internal;
