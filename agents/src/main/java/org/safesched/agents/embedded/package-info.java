/** The agent for devices: it decides by look-ups in small tables of whole numbers. */
package org.safesched.agents.embedded;
