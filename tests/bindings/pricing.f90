! The fractional colouring of a pentagon, with rows and columns both implicit. The column with tag j covers the vertices j
! and j + 2 at cost 1, so half of each is optimal. The rows are pooled, with their vertices as tags.
module pentagon
  use oraclelp
  implicit none
  integer(c_int32_t), target :: one = 1
contains
  subroutine ok(code)
    integer(c_int32_t), intent(in) :: code
    if (code /= OLP_OK) error stop 'a call failed'
  end subroutine

  elemental logical function covers(column, vertex)
    integer(c_int64_t), intent(in) :: column, vertex
    covers = column == vertex .or. mod(column + 2, 5_c_int64_t) == vertex
  end function

  integer(c_int32_t) function price(user, duals, offer) bind(c)
    type(c_ptr), value :: user, duals, offer
    integer(c_int64_t), allocatable :: y(:), vertices(:)
    integer(c_int64_t) :: d, tag
    integer(c_int32_t) :: loaded
    if (c_associated(user)) error stop 'user is passed back'
    call ok(olp_query_int64_array(duals, 62, y, d))
    allocate (vertices(size(y)))
    call ok(olp_query_tags(duals, 0, size(y, kind=c_int64_t), vertices))
    do tag = 0, 4
      call ok(olp_query_column_with_tag(duals, tag, loaded))
      if (loaded >= 0 .or. sum(y, covers(tag, vertices)) <= d) cycle
      call ok(olp_offer_add(offer, tag, olp_view(one), length=0_c_int64_t, flags=0))
    end do
    price = olp_offer_verdict(offer)
  end function

  integer(c_int32_t) function fill(user, entries) bind(c)
    type(c_ptr), value :: user, entries
    integer(c_int64_t), allocatable :: vertices(:), columns(:)
    integer(c_int32_t) :: i, j
    if (c_associated(user)) error stop 'user is passed back'
    call ok(olp_entries_tag_arrays(entries, vertices, columns))
    do i = 1, size(vertices)
      do j = 1, size(columns)
        if (covers(columns(j), vertices(i))) call ok(olp_entries_add(entries, 1_c_int64_t, [i - 1], [j - 1], olp_view(one)))
      end do
    end do
    fill = OLP_CONTINUE
  end function

  ! The compiler cannot tell one handle from another, so the library must.
  integer(c_int32_t) function mistake_entries_for_an_offer(user, entries) bind(c)
    type(c_ptr), value :: user, entries
    integer(c_int64_t) :: count
    if (c_associated(user)) error stop 'user is passed back'
    if (olp_offer_count(entries, count) /= OLP_ERROR_ARGUMENT) error stop 'entries are no offer'
    mistake_entries_for_an_offer = OLP_CONTINUE
  end function
end module

program pricing
  use pentagon
  implicit none
  type(c_ptr) :: lp, objective
  integer(c_int64_t) :: tags(5), vertex
  integer(c_int32_t) :: has_tags(5)

  lp = olp_solver_new()
  objective = olp_rational_new()
  call olp_check(lp, olp_set_exact_pricer(lp, price, c_null_ptr))
  call olp_check(lp, olp_add_pool_rows(lp, 5_c_int64_t, 0_c_int64_t, lower=olp_view(one), tags=[(vertex, vertex = 0, 4)]))
  call olp_check(lp, olp_set_entries(lp, mistake_entries_for_an_offer, c_null_ptr))
  if (olp_solve(lp) /= OLP_ERROR_ORACLE) error stop 'a failed call fails the solve'
  call olp_check(lp, olp_set_entries(lp, fill, c_null_ptr))
  call olp_check(lp, olp_solve(lp))
  call olp_check(lp, olp_solution_objective(lp, objective))
  call olp_check(lp, olp_get_column_tags(lp, 0, 5_c_int64_t, tags, has_tags))
  print '(a, 2(1x, i0))', olp_rational_text(objective), sum(tags), sum(has_tags)
  call olp_rational_free(objective)
  call olp_solver_free(lp)
end program
