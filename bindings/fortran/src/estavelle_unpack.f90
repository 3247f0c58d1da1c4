!> Reads MessagePack in place. A value is known by the position of its first byte, and 0 stands for none.
module estavelle_unpack
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  implicit none
  private
  public :: is_whole, kind_of, item_count, first_item, next_value, member, number_at, bytes_at

  integer, parameter, public :: NO_VALUE = 0, NIL_OR_FLAG = 1, NUMBER = 2, BYTES = 3, LIST = 4, MAP = 5

  type :: header
    integer :: kind = NO_VALUE
    !> Where the content starts.
    integer :: start = 0
    !> Bytes of content, or values within; a map's keys count too.
    integer(int64) :: length = 0
  end type

contains

  !> True if the message is exactly one value. The other functions take that for granted.
  pure logical function is_whole(message)
    character(len=*), intent(in) :: message
    is_whole = next_value(message, 1) == len(message) + 1
  end function

  pure integer function kind_of(message, at)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    type(header) :: head
    head = header_at(message, at)
    kind_of = head%kind
  end function

  pure integer function item_count(message, at)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    type(header) :: head
    head = header_at(message, at)
    item_count = merge(int(head%length), 0, head%kind == LIST)
  end function

  pure integer function first_item(message, at)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    type(header) :: head
    head = header_at(message, at)
    first_item = head%start
  end function

  !> The position after a value and all that it holds.
  pure integer function next_value(message, at) result(next)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    type(header) :: head
    integer(int64) :: left
    next = at
    left = 1
    do while (left > 0)
      head = header_at(message, next)
      next = head%start
      if (head%kind == NO_VALUE) return
      if (head%kind == LIST .or. head%kind == MAP) then
        left = left + head%length
      else
        next = next + int(head%length)
      end if
      left = left - 1
    end do
  end function

  !> The value of a map under a key.
  pure integer function member(message, at, key)
    character(len=*), intent(in) :: message, key
    integer, intent(in) :: at
    type(header) :: head
    integer :: k, key_at
    head = header_at(message, at)
    key_at = head%start
    do k = 1, merge(int(head%length/2), 0, head%kind == MAP)
      member = next_value(message, key_at)
      if (bytes_at(message, key_at) == key) return
      key_at = next_value(message, member)
    end do
    member = 0
  end function

  !> The content of a string or a bin, and no bytes for any other value.
  pure function bytes_at(message, at) result(content)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    character(len=:), allocatable :: content
    type(header) :: head
    head = header_at(message, at)
    content = ''
    if (head%kind == BYTES) content = message(head%start:head%start + head%length - 1)
  end function

  !> A value of kind NUMBER, whether it came as an integer or as a float.
  pure real(real64) function number_at(message, at)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    integer(int64) :: bits
    integer :: spare
    bits = unsigned(message(at + 1:next_value(message, at) - 1))
    spare = 64 - 8*(next_value(message, at) - at - 1)
    select case (ichar(message(at:at)))
    case (:int(z'7f')); number_at = ichar(message(at:at))
    case (int(z'e0'):); number_at = ichar(message(at:at)) - 256
    case (int(z'ca')); number_at = transfer(int(shifta(shiftl(bits, 32), 32), int32), 0.0_real32)
    case (int(z'cb')); number_at = transfer(bits, 0.0_real64)
    case (int(z'd0'):int(z'd3')); number_at = real(shifta(shiftl(bits, spare), spare), real64)
    case default; number_at = real(bits, real64)
    end select
  end function

  !> Of kind NO_VALUE if the type is unknown, or the value would run past the end.
  pure type(header) function header_at(message, at) result(head)
    character(len=*), intent(in) :: message
    integer, intent(in) :: at
    integer :: byte, width
    head = header()
    if (at < 1 .or. at > len(message)) return
    byte = ichar(message(at:at))
    width = 0
    select case (byte)
    case (:int(z'7f'), int(z'e0'):); head%kind = NUMBER
    case (int(z'80'):int(z'8f')); head = header(MAP, length=byte - int(z'80'))
    case (int(z'90'):int(z'9f')); head = header(LIST, length=byte - int(z'90'))
    case (int(z'a0'):int(z'bf')); head = header(BYTES, length=byte - int(z'a0'))
    case (int(z'c0'), int(z'c2'), int(z'c3')); head%kind = NIL_OR_FLAG
    case (int(z'ca'):int(z'd3')); head = header(NUMBER, length=2**mod(byte, 4))
    case (int(z'c4'):int(z'c6')); head%kind = BYTES; width = 2**(byte - int(z'c4'))
    case (int(z'd9'):int(z'db')); head%kind = BYTES; width = 2**(byte - int(z'd9'))
    case (int(z'dc'):int(z'df')); head%kind = merge(LIST, MAP, byte < int(z'de')); width = 2 + 2*mod(byte, 2)
    case default; return
    end select
    head%start = at + 1 + width
    if (width > 0) head%length = unsigned(message(at + 1:min(at + width, len(message))))
    if (head%kind == MAP) head%length = 2*head%length
    if (head%start + head%length > len(message) + 1) head = header()
  end function

  pure integer(int64) function unsigned(big_endian)
    character(len=*), intent(in) :: big_endian
    integer :: k
    unsigned = 0
    do k = 1, len(big_endian)
      unsigned = ior(shiftl(unsigned, 8), ichar(big_endian(k:k), int64))
    end do
  end function
end module
