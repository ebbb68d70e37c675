// Package model states optimization problems: named variables with bounds, rows, and an objective.
//
// Write a model as you think of it; the solver finds the structure. The building functions return no errors. The
// first mistake is remembered, and [Model.Validate] or a solve reports it with its place.
//
// The subpackages read models from files.
package model
