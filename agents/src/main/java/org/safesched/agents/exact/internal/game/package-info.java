/**
 * The solver for systems with features and for any shield, which lists every state and transition.
 */
package org.safesched.agents.exact.internal.game;
