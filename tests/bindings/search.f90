! Four rings of five items worth 5, 6, 5, 6 and 4, of which no two neighbours may both be picked. The best of a ring is
! 12, from its two sixes. It is searched with callbacks, on two threads, and through subtrees.
module rings
  use oraclelp
  implicit none
  integer(c_int32_t), target :: zero = 0, one = 1, worth(5) = [5, 6, 5, 6, 4]
contains
  recursive subroutine ok(code)
    integer(c_int32_t), intent(in) :: code
    if (code /= OLP_OK) error stop 'a call failed'
  end subroutine

  recursive subroutine count_call(user)
    type(c_ptr), intent(in) :: user
    integer, pointer :: calls
    call c_f_pointer(user, calls)
    calls = calls + 1
  end subroutine

  recursive integer(c_int32_t) function neighbours(user, query, cuts) bind(c)
    type(c_ptr), value :: user, query, cuts
    real(c_double), allocatable :: x(:)
    integer(c_int32_t) :: item, pair(2)
    call count_call(user)
    call ok(olp_query_array(query, x))
    do item = 0, 19
      pair = [item, item / 5 * 5 + mod(item + 1, 5)]
      if (sum(x(pair + 1)) <= 1) cycle
      call ok(olp_cuts_add(cuts, 2_c_int64_t, pair, olp_view(one), upper=olp_view(one), tag=0_c_int64_t, flags=0))
    end do
    neighbours = olp_cuts_verdict(cuts)
  end function

  integer(c_int32_t) function split_first(user, node) bind(c)
    type(c_ptr), value :: user, node
    integer(c_int32_t), allocatable :: columns(:)
    real(c_double), allocatable, target :: x(:)
    call count_call(user)
    call ok(olp_search_node_fractional_array(node, columns))
    call ok(olp_search_node_array(node, x))
    call ok(olp_search_node_split_column(node, columns(1), olp_view(x(columns(1) + 1))))
    split_first = OLP_CONTINUE
  end function

  integer(c_int32_t) function hear(user, point, value) bind(c)
    type(c_ptr), value :: user, point, value
    integer(c_int64_t) :: picked
    call ok(olp_vector_size(point, picked))
    if (olp_rational_text(value) == '48' .and. picked == 8) call count_call(user)
    hear = OLP_CONTINUE
  end function

  subroutine set(search, name, value)
    type(c_ptr), intent(in) :: search
    character(*), intent(in) :: name, value
    call olp_search_check(search, olp_search_set_option(search, olp_c_string(name), olp_c_string(value)))
  end subroutine

  type(c_ptr) function search_of(lp) result(search)
    type(c_ptr), intent(in) :: lp
    call olp_check(lp, olp_search_new(lp, search))
    call set(search, 'cut_rounds', '0')
    call set(search, 'heuristics', 'false')
    call set(search, 'reliability', '0')
  end function

  subroutine report(search)
    type(c_ptr), intent(in) :: search
    type(c_ptr) :: objective
    objective = olp_rational_new()
    call olp_search_check(search, olp_search_objective(search, objective))
    print '(a)', olp_rational_text(objective)
    call olp_rational_free(objective)
    call olp_search_free(search)
  end subroutine
end module

program searching
  use rings
  implicit none
  type(c_ptr) :: lp, search, worker, bytes
  integer, target :: calls(0:2) = 0, splits = 0, optima = 0
  integer(c_int32_t) :: k
  character(kind=c_char), allocatable :: content(:)
  character(:), allocatable :: warnings

  lp = olp_solver_new()
  call olp_check(lp, olp_set_sense(lp, OLP_MAXIMIZE))
  do k = 1, 4
    call olp_check(lp, olp_add_columns(lp, 5_c_int64_t, olp_view(worth), olp_view(zero), olp_view(one)))
  end do
  do k = 0, 19
    call olp_check(lp, olp_set_integer(lp, k, 1))
  end do
  call olp_check(lp, olp_set_exact_oracle(lp, neighbours, c_loc(calls(0)), 0))

  search = search_of(lp)
  call ok(olp_search_add_start(search, 2_c_int64_t, values=olp_view(one)))
  call ok(olp_search_set_branch(search, split_first, c_loc(splits)))
  call ok(olp_search_set_on_solution(search, hear, c_loc(optima)))
  call ok(olp_search_run(search))
  call ok(olp_search_warnings_text(search, warnings))
  if (splits < 2 .or. optima /= 1 .or. index(warnings, 'start solution') == 0) error stop 'the callbacks were missed'
  call report(search)

  search = search_of(lp)
  call set(search, 'threads', '2')
  do k = 1, 2
    call ok(olp_search_set_thread_callbacks(search, k, neighbours, c_loc(calls(k)), float_user=c_null_ptr, &
                                            branch_user=c_null_ptr, heuristic_user=c_null_ptr))
  end do
  call ok(olp_search_run(search))
  if (any(calls == 0)) error stop 'a thread was idle'
  call report(search)

  search = search_of(lp)
  worker = search_of(lp)
  bytes = olp_bytes_new()
  call set(search, 'node_limit', '0')
  call ok(olp_search_run(search))
  do
    call ok(olp_search_take_subtree(search, 5_c_int64_t, 1_c_int64_t, bytes))
    call ok(olp_bytes_array(bytes, content))
    if (size(content) == 0) exit
    call ok(olp_search_subtree(worker, size(content, kind=c_int64_t), content, bytes))
    call ok(olp_bytes_array(bytes, content))
    call ok(olp_search_merge(search, size(content, kind=c_int64_t), content))
  end do
  call report(search)
  call olp_bytes_free(bytes)
  call olp_search_free(worker)
  call olp_solver_free(lp)
end program
