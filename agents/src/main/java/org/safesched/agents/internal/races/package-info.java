/**
 * Races: two choices played on the same future (common random numbers) until their states meet.
 * Searches and learners share this engine.
 */
package org.safesched.agents.internal.races;
