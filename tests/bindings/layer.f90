! Holds each part of the thin Fortran layer, and each kind of callback, to values that were worked out by hand.
module callbacks
  use oraclelp
  implicit none
  integer :: log_lines = 0, progress_calls = 0
  real(c_double), allocatable :: last_query(:)
contains
  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  integer(c_int32_t) function look_and_give_up(user, query, cuts) bind(c)
    type(c_ptr), value :: user, query, cuts
    call expect(.not. c_associated(user), 'user is passed back')
    call expect(olp_query_array(query, last_query) == OLP_OK, 'a query reads as an array')
    look_and_give_up = olp_cuts_fail(cuts, olp_c_string('out of ideas   '))
  end function

  subroutine count_line(user, line) bind(c)
    type(c_ptr), value :: user
    character(kind=c_char), intent(in) :: line(*)
    if (.not. c_associated(user) .and. len(olp_log_line(line)) > 0) log_lines = log_lines + 1
  end subroutine

  integer(c_int32_t) function halt(user, progress) bind(c)
    type(c_ptr), value :: user, progress
    real(c_double) :: seconds
    call expect(.not. c_associated(user), 'user is passed back')
    call expect(olp_progress_get(progress, olp_c_string('seconds'), seconds) == OLP_OK, 'progress is readable')
    progress_calls = progress_calls + 1
    halt = OLP_STOP
  end function
end module

program layer
  use callbacks
  implicit none
  type(c_ptr) :: lp, number

  lp = olp_solver_new()
  number = olp_rational_new()
  call views_carry_exact_numbers()
  call bad_views_are_refused()
  call strings_go_both_ways()
  call a_number_changes_in_place()
  call rounded_rows_hold_within_a_tolerance()
  call callbacks_are_called()
  call a_fork_waits_for_the_oracle_or_has_it()
  call olp_rational_free(number)
  call olp_solver_free(lp)
  print '(a)', 'all hold'

contains

  subroutine a_number_changes_in_place()
    call expect(olp_rational_set_text(number, olp_c_string('1e20')) == OLP_OK, 'a number is set')
    call expect(olp_rational_add_product_int64(number, number, -4_c_int64_t) == OLP_OK, 'a multiple is added')
    call expect(olp_rational_text(number) == '-300000000000000000000', 'the sum is exact')
  end subroutine

  subroutine expect_costs(view, first, second)
    type(olp_numbers), intent(in) :: view
    character(*), intent(in) :: first, second
    call olp_check(lp, olp_clear(lp))
    call olp_check(lp, olp_add_columns(lp, 2_c_int64_t, view))
    call olp_check(lp, olp_get_cost(lp, 0, number))
    call expect(olp_rational_text(number) == first, 'the first cost is ' // first)
    call olp_check(lp, olp_get_cost(lp, 1, number))
    call expect(olp_rational_text(number) == second, 'the second cost is ' // second)
  end subroutine

  subroutine rounded_rows_hold_within_a_tolerance()
    real(c_double), target :: one = 1, lower(2) = [0.1_c_double, 0.2_c_double], side = 0.3_c_double
    real(c_double) :: columns(2), rows(1)
    integer(c_int32_t) :: status
    type(c_ptr) :: sum

    sum = olp_solver_new()
    call olp_check(sum, olp_add_columns(sum, 2_c_int64_t, olp_view(one), olp_view(lower)))
    call olp_check(sum, olp_add_row(sum, 2_c_int64_t, [0, 1], olp_view(one), upper=olp_view(side)))
    call olp_check(sum, olp_solve_within(sum, 1e-7_c_double, status))
    call expect(status == OLP_STATUS_WITHIN_TOLERANCE, 'rounding makes nothing infeasible')
    call olp_check(sum, olp_pivot_in(sum, OLP_COLUMN, 1_c_int64_t, [0_c_int64_t]))
    call olp_check(sum, olp_tableau_row_doubles(sum, OLP_COLUMN, 0_c_int64_t, 2_c_int64_t, columns, 1_c_int64_t, rows, &
      0_c_int64_t))
    call expect(all(nint([columns, rows]) == [1, 1, -1]), 'the tableau row is x + y - r')
    call olp_solver_free(sum)
  end subroutine

  subroutine views_carry_exact_numbers()
    real(c_double), target :: doubles(2) = [0.1_c_double, -2.5_c_double]
    integer(c_int32_t), target :: int32s(2) = [7, -8]
    integer(c_int64_t), target :: int64s(2) = [2_c_int64_t**62 + 1, -3_c_int64_t], fractions(2, 2)
    type(c_ptr), target :: rationals(2)
    type(olp_texts), target :: texts, copy

    call expect_costs(olp_view(doubles), '3602879701896397/36028797018963968', '-5/2')
    call expect_costs(olp_view(doubles(2)), '-5/2', '-5/2')
    call expect_costs(olp_view(int32s), '7', '-8')
    call expect_costs(olp_view(int32s(1)), '7', '7')
    call expect_costs(olp_view(int64s), '4611686018427387905', '-3')
    call expect_costs(olp_view(int64s(2)), '-3', '-3')
    fractions = reshape([2, 6, -5, 7], [2, 2])
    call expect_costs(olp_view(fractions), '1/3', '-5/7')

    texts = olp_texts([character(8) :: '  0.1', '1e-300'])
    call expect_costs(olp_view(texts), '1/10', '1/1' // repeat('0', 300))
    copy = texts
    texts = olp_texts('4/6')
    call expect_costs(olp_view(texts), '2/3', '2/3')
    call expect_costs(olp_view(copy), '1/10', '1/1' // repeat('0', 300))

    rationals(1) = olp_rational_new()
    rationals(2) = olp_rational_new()
    call expect(olp_rational_set_text(rationals(1), olp_c_string('22/7')) == OLP_OK, 'a rational is set from text')
    call expect_costs(olp_numbers(OLP_RATIONAL, c_loc(rationals)), '22/7', '0')
    call olp_rational_free(rationals(1))
    call olp_rational_free(rationals(2))
  end subroutine

  subroutine bad_views_are_refused()
    integer(c_int64_t), target :: triples(3, 2) = 1
    real(c_double), target :: nothing(0)
    type(olp_texts), target :: texts

    call expect(olp_add_columns(lp, 2_c_int64_t, olp_view(triples)) == OLP_ERROR_NULL, 'triples are no fractions')
    call expect(olp_add_columns(lp, 1_c_int64_t, olp_view(texts)) == OLP_ERROR_NULL, 'texts were never set')
    call olp_check(lp, olp_add_columns(lp, 0_c_int64_t, olp_view(nothing)))
    texts = olp_texts('a third')
    call expect(olp_add_columns(lp, 1_c_int64_t, olp_view(texts)) == OLP_ERROR_NUMBER, 'words are no numbers')
    call expect(index(olp_string(olp_solver_error(lp)), 'a third') > 0, 'the message names the text')
  end subroutine

  subroutine strings_go_both_ways()
    character(kind=c_char) :: buffer(32)
    character(20) :: padded = 'geometric'
    type(c_ptr) :: copy, system
    integer(c_int32_t) :: stat

    call olp_check(lp, olp_solver_fork(lp, copy))
    call olp_check(copy, olp_set_option(copy, olp_c_string('method'), olp_c_string(padded)))
    call olp_check(copy, olp_get_option(copy, olp_c_string('method'), size(buffer, kind=c_int64_t), buffer))
    call expect(olp_from_buffer(buffer) // '.' == 'geometric.', 'an option reads back')
    call olp_solver_free(copy)
    call expect(olp_from_buffer(['a', 'b']) == 'ab', 'a full buffer needs no zero')
    call expect(len(olp_string(c_null_ptr) // olp_rational_text(c_null_ptr)) == 0, 'NULL is the empty string')
    system = olp_system_new(stat)
    call expect(stat == OLP_OK .and. c_associated(system), 'the library is as new as the module')
    call olp_system_free(system)
  end subroutine

  subroutine callbacks_are_called()
    integer(c_int32_t), target :: costs(2) = [1, -1], lower(2) = [2, 0], upper(2) = [9, 5]
    real(c_double), allocatable :: point(:)
    integer(c_int32_t) :: status
    type(c_ptr) :: proof

    call olp_check(lp, olp_clear(lp))
    call olp_check(lp, olp_add_columns(lp, 2_c_int64_t, olp_view(costs), olp_view(lower), olp_view(upper)))
    call expect(olp_solution_array(lp, point) == OLP_ERROR_STATE, 'there is no solution yet')
    call expect(.not. allocated(point), 'a call that fails leaves its output alone')

    call olp_check(lp, olp_set_exact_oracle(lp, look_and_give_up, c_null_ptr, 0))
    call olp_check(lp, olp_set_progress(lp, halt, c_null_ptr))
    call olp_check(lp, olp_solve(lp, status))
    call expect(status == OLP_STATUS_STOPPED .and. progress_calls == 1, 'the progress callback stops the solve')

    call olp_check(lp, olp_set_progress(lp, user=c_null_ptr))
    call expect(olp_solve(lp) == OLP_ERROR_CALLBACK, 'the oracle gives up')
    call expect(index(olp_string(olp_solver_error(lp)), 'out of ideas') > 0, 'its message comes back')
    call expect(all(nint(last_query) == [2, 5]), 'it was asked about the best corner')

    call olp_check(lp, olp_set_exact_oracle(lp, user=c_null_ptr, flags=0))
    call olp_check(lp, olp_set_log(lp, count_line, c_null_ptr))
    call olp_check(lp, olp_solve(lp))
    call olp_check(lp, olp_solution_array(lp, point))
    call expect(all(nint(point) == [2, 5]), 'the best corner is optimal')
    call expect(log_lines > 0, 'the log is written')

    call olp_check(lp, olp_solution_proof(lp, proof))
    call olp_check(lp, olp_clear(lp))
    call expect(olp_proof_status(proof, status) == OLP_OK, 'a proof outlives a change')
    call expect(status == OLP_STATUS_OPTIMAL, 'it keeps its status')
    call olp_proof_free(proof)
  end subroutine

  subroutine a_fork_waits_for_the_oracle_or_has_it()
    type(c_ptr) :: waiting, ready

    call olp_check(lp, olp_set_exact_oracle(lp, look_and_give_up, c_null_ptr, 0))
    call expect(olp_solution_objective(lp, number) == OLP_ERROR_STATE, 'a new oracle ends the solution')
    call olp_check(lp, olp_solver_fork(lp, waiting))
    call olp_check(lp, olp_solver_fork_with_oracles(lp, c_null_ptr, c_null_ptr, c_null_ptr, c_null_ptr, &
      c_null_ptr, ready))
    call expect(olp_solve(waiting) == OLP_ERROR_STATE, 'a fork does not solve without the oracle')
    call olp_check(waiting, olp_set_exact_oracle(waiting, user=c_null_ptr, flags=0))
    call olp_check(waiting, olp_solve(waiting))
    call expect(olp_solve(ready) == OLP_ERROR_CALLBACK, 'the other fork asks the oracle')
    call olp_solver_free(waiting)
    call olp_solver_free(ready)
  end subroutine
end program
