/** Parts that several agents share. Not public API: it may change in any release. */
package org.safesched.agents.internal;
