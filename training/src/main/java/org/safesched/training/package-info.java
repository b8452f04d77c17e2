/** The one evaluator that every agent goes through, and what it measures. */
package org.safesched.training;
