!> Writes MessagePack. Each function gives a value's bytes, and a map is its header followed by its entries.
!> Each type is written in one width, because the shortest is not required.
module estavelle_pack
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  implicit none
  private
  public :: map_of, entry, packed_text, packed_bin

  !> A key, and a value of any of these types. Trailing blanks are dropped from text.
  interface entry
    module procedure text_entry, integer_entry, long_entry, real_entry, logical_entry, reals_entry, integers_entry
  end interface

contains

  !> The header of a map of up to 15 entries.
  pure character function map_of(count)
    integer, intent(in) :: count
    map_of = char(int(z'80') + count)
  end function

  pure function packed_text(text) result(bytes)
    character(len=*), intent(in) :: text
    character(len=5 + len_trim(text)) :: bytes
    bytes = char(int(z'db'))//big_endian(len_trim(text, int64), 4)//trim(text)
  end function

  pure function packed_bin(content) result(bytes)
    character(len=*), intent(in) :: content
    character(len=:), allocatable :: bytes
    bytes = char(int(z'c6'))//big_endian(len(content, int64), 4)//content
  end function

  pure function text_entry(key, text) result(bytes)
    character(len=*), intent(in) :: key, text
    character(len=:), allocatable :: bytes
    bytes = packed_text(key)//packed_text(text)
  end function

  pure function integer_entry(key, number) result(bytes)
    character(len=*), intent(in) :: key
    integer(int32), intent(in) :: number
    character(len=:), allocatable :: bytes
    bytes = long_entry(key, int(number, int64))
  end function

  pure function long_entry(key, number) result(bytes)
    character(len=*), intent(in) :: key
    integer(int64), intent(in) :: number
    character(len=:), allocatable :: bytes
    bytes = packed_text(key)//char(int(z'd3'))//big_endian(number, 8)
  end function

  pure function real_entry(key, number) result(bytes)
    character(len=*), intent(in) :: key
    real(real64), intent(in) :: number
    character(len=:), allocatable :: bytes
    bytes = packed_text(key)//char(int(z'cb'))//big_endian(transfer(number, 0_int64), 8)
  end function

  pure function logical_entry(key, flag) result(bytes)
    character(len=*), intent(in) :: key
    logical, intent(in) :: flag
    character(len=:), allocatable :: bytes
    bytes = packed_text(key)//char(merge(int(z'c3'), int(z'c2'), flag))
  end function

  pure function reals_entry(key, numbers) result(bytes)
    character(len=*), intent(in) :: key
    real(real64), intent(in) :: numbers(:)
    character(len=:), allocatable :: bytes
    bytes = array_entry(key, 'float64', transfer(numbers, repeat(' ', 8*size(numbers))))
  end function

  pure function integers_entry(key, numbers) result(bytes)
    character(len=*), intent(in) :: key
    integer(int32), intent(in) :: numbers(:)
    character(len=:), allocatable :: bytes
    bytes = array_entry(key, 'int32', transfer(numbers, repeat(' ', 4*size(numbers))))
  end function

  pure function array_entry(key, dtype, content) result(bytes)
    character(len=*), intent(in) :: key, dtype, content
    character(len=:), allocatable :: bytes
    bytes = packed_text(key)//map_of(2)//text_entry('dtype', dtype)//packed_text('data')//packed_bin(content)
  end function

  pure function big_endian(number, width) result(bytes)
    integer(int64), intent(in) :: number
    integer, intent(in) :: width
    character(len=width) :: bytes
    integer :: k
    do k = 1, width
      bytes(k:k) = char(ibits(number, 8*(width - k), 8))
    end do
  end function
end module
